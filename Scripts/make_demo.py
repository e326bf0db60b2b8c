"""Writes Resources/demo.wav: a few dry plucked notes and two claps, with gaps in which to hear a room."""

import random
import struct
import wave
from pathlib import Path

RATE = 48000


def pluck(hertz: float, seconds: float, chance: random.Random) -> list[float]:
    """Karplus and Strong's string: noise going round a delay line that takes its highs off. A hand stops it."""
    noise = [chance.random() - 0.5 for _ in range(round(RATE / hertz - 0.5))]
    mean = sum(noise) / len(noise)
    samples = [(noise[n] + noise[n - 1] + noise[n - 2]) / 3 - mean for n in range(len(noise))]
    period, frames = len(samples), int(seconds * RATE)

    for n in range(frames - period):
        samples.append(0.498 * (samples[n] + samples[n + 1]))

    return [sample * min(1, (frames - n) / 1500) for n, sample in enumerate(samples)]


def clap(chance: random.Random) -> list[float]:
    return [(chance.random() - 0.5) * 0.997 ** n for n in range(3000)]


def main() -> None:
    chance = random.Random(1)
    notes = [(0.05, 220.0), (0.25, 329.6), (0.45, 440.0), (0.65, 523.3), (1.45, 493.9), (1.45, 392.0), (1.45, 293.7)]
    events = [(start, pluck(hertz, 0.3, chance)) for start, hertz in notes] + [(2.4, clap(chance)), (2.7, clap(chance))]
    mix = [0.0] * (3 * RATE)

    for start, samples in events:
        for n, sample in enumerate(samples):
            mix[int(start * RATE) + n] += sample

    scale = 16384 / max(max(mix), -min(mix))

    with wave.open(str(Path(__file__).resolve().parents[1] / "Resources" / "demo.wav"), "wb") as file:
        file.setparams((1, 2, RATE, len(mix), "NONE", ""))
        file.writeframes(struct.pack(f"<{len(mix)}h", *(round(sample * scale) for sample in mix)))


if __name__ == "__main__":
    main()
