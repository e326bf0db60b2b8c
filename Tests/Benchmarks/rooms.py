"""Times the building of a room beside pyroomacoustics, and measures the memory of a batch with a room for each clip.

Usage: rooms.py FALTUNG

The comparison is left out unless this Python has pyroomacoustics.
"""

import importlib
import importlib.util
import os
import subprocess
import sys
import tempfile
import time
import wave
from pathlib import Path

ROOM = ["--room", "0.8s", "--size", "6x4x3", "--mics", "omni", "--mic-at", "2,1.5,1.2", "--source-at", "4.5,2.8,1.6"]
RECIPE = ("--vary room=0.2s..0.9s --vary size=3x3x2.5..10x8x4 --vary distance=0.5..3 "
          "--mics omni --tail cut --level input")


def write_clips(folder: Path, count: int, frames: int) -> None:
    folder.mkdir()

    for index in range(count):
        with wave.open(str(folder / f"{index}.wav"), "wb") as clip:
            clip.setparams((1, 2, 16000, 0, "NONE", ""))
            clip.writeframes(os.urandom(2 * frames))


def usage_of(*words: str) -> tuple[float, float]:
    """Seconds of CPU, and megabytes at most."""
    report = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", sys.argv[1], *words], stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE, text=True, check=True).stderr.split()
    return float(report[-3]) + float(report[-2]), float(report[-1]) / 1024


def our_seconds(folder: Path) -> float:
    """A dry run builds each copy's room, normalizes it and transforms it, and so does more than the peer."""
    return usage_of("apply", str(folder / "0.wav"), *ROOM, "--vary", "seed=1..1000000", "--copies", "500",
                    "--jobs", "1", "--dry-run", "-o", str(folder / "out.wav"))[0] / 500


def peer_seconds() -> float:
    """Its fastest mode: image sources up to the third order, and rays after them."""
    peer = importlib.import_module("pyroomacoustics")
    peer.constants.set("num_threads", 1)
    start = time.process_time()

    for _ in range(5):
        absorption = peer.inverse_sabine(0.8, [6, 4, 3])[0]
        room = peer.ShoeBox([6, 4, 3], fs=16000, materials=peer.Material(absorption), max_order=3, ray_tracing=True)
        room.add_source([4.5, 2.8, 1.6]).add_microphone([2, 1.5, 1.2]).compute_rir()

    return (time.process_time() - start) / 5


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        clips = Path(scratch) / "clips"
        write_clips(clips, 5000, 32000)

        if importlib.util.find_spec("pyroomacoustics"):
            rounds = [(our_seconds(clips), peer_seconds()) for _ in range(5)]
            ours, theirs = (min(column) for column in zip(*rounds))
            print(f"A room of 0.8 s at 16 kHz: {1000 * ours:.2f} ms, and {1000 * theirs:.0f} ms with pyroomacoustics, "
                  f"which is {theirs / ours:.0f} times as long.")
        else:
            print(f"A room of 0.8 s at 16 kHz: {1000 * our_seconds(clips):.2f} ms. pyroomacoustics is not installed.")

        seconds, megabytes = usage_of("apply", str(clips), *RECIPE.split(), "--out-dir", str(Path(scratch) / "out"))
        print(f"5,000 clips of 2 s, each in a new room: {seconds:.1f} s of CPU, in {megabytes:.0f} MB.\n")


if __name__ == "__main__":
    main()
