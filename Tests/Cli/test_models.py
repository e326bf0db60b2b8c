"""The plate and the spring, what they share with the room, the presets, and --vary."""

import numpy as np
import pytest

from acoustics import correlation, decay_time, decibels, in_band, kernel, mid_time
from support import error_db, faltung, json_lines, noise, read, refused, shell, write

MODELS = ["--size 20x13x8 --direct mute --room", "--plate", "--spring"]
OCTAVES = [250, 500, 1000, 2000, 4000, 8000]


@pytest.mark.parametrize("times", [[1.4, 1.5, 1.6, 1.4, 1.1, 0.9], [3.1, 3.1, 2.6, 1.9, 1.4, 1.0],
                                   [6.2, 4.3, 3.2, 2.1, 1.4, 1.1]])
def test_the_plate_decays_as_an_emt_140_does(times):
    taps = kernel(f"--plate {times[2]}")
    assert [decay_time(taps, 48000, center) for center in OCTAVES] == pytest.approx(times, rel=0.15)
    assert abs(correlation(taps[:, 0], taps[:, 1])) < 0.1


@pytest.mark.parametrize("damper", [1, 3, 5])
def test_the_plate_decays_as_the_recordings_do(data, damper):
    times = [decay_time(read(data / f"responses/plate-damper-{damper}.wav")[:, :2], 48000, center)
             for center in OCTAVES[:-1]]
    taps = kernel(f"--plate {times[2]}")
    assert [decay_time(taps, 48000, center) for center in OCTAVES[:-1]] == pytest.approx(times, rel=0.15)


def band_envelope(taps, center, width):
    """With no delay of its own."""
    padded = np.pad(taps, [(4800, 0), (0, 0)])[:48000]
    band = np.exp(-((np.arange(len(padded)) * 48000 / len(padded) - center) / width) ** 2)
    spectrum = np.fft.fft(padded, axis=0) * band[:, None]
    return np.sum(abs(np.fft.ifft(spectrum, axis=0)) ** 2, axis=1)[4800:]


def test_the_plate_begins_with_a_falling_chirp():
    taps = np.hstack([kernel(f"--plate 2s --seed {seed}", channels=2) for seed in range(4)])
    envelopes = [band_envelope(taps, center, center / 2) for center in (500, 2000, 8000)]
    onsets = [np.argmax(envelope > 0.4 * envelope[960:1920].mean()) / 48 for envelope in envelopes]
    assert onsets[0] > onsets[1] > onsets[2] and onsets[0] - onsets[2] == pytest.approx(6, abs=1.5)


def test_the_spring_has_rising_chirps_that_repeat_and_a_band_limit():
    taps = kernel("--spring 1.9s")[:, :1]
    first, second = ([(start + np.argmax(band_envelope(taps, center, 400)[start:start + 960])) / 48
                      for center in (1000, 3000)] for start in (720, 2500))
    assert first[1] - first[0] == pytest.approx(3.5, abs=0.7) and second[1] - second[0] > 2 * (first[1] - first[0])
    assert second[0] - first[0] == pytest.approx(37.5, abs=2.5)

    power = abs(np.fft.rfft(taps[:, 0], 192000)) ** 2
    assert power[24000:].sum() < 1e-3 * power.sum() < power[12000:20000].sum()


@pytest.mark.parametrize("source", ["--plate", "--spring"])
@pytest.mark.parametrize("rt60", [0.6, 2, 6])
def test_the_time_is_that_at_1_khz_and_each_input_reaches_both_outputs(source, rt60):
    taps = kernel(f"{source} {rt60}", channels=2)
    assert decay_time(taps, 48000, 1000) == pytest.approx(rt60, rel=0.07) and np.ptp(decibels(taps)) < 3

    even = kernel(f"{source} {rt60} --damping 0")
    assert [decay_time(even, 48000, center) for center in (500, 2000)] == pytest.approx([rt60] * 2, rel=0.1)


@pytest.mark.parametrize("source", MODELS)
@pytest.mark.parametrize("rt60, decay", [(0.4, 100), (2, 100), (2, 99.5), (1, 250), (2, 40)])
def test_a_small_change_of_the_decay_is_a_small_change_of_the_sound(source, rt60, decay):
    def built(flags):
        faltung(f"kernel {source} {flags} --channels 1 -o k.wav --force")
        return read("k.wav")

    before = built(f"{rt60} --decay {decay}")

    for after in (built(f"{rt60 * 1.01} --decay {decay}"), built(f"{rt60} --decay {decay * 1.01}")):
        assert correlation(before, after) > 0.999

        # The level of every held note from 100 Hz to 4 kHz, on both outputs together.
        powers = [np.sum(abs(np.fft.rfft(each, 480000, axis=0)[1000:40000]) ** 2, axis=1) for each in (before, after)]
        steps = abs(10 * np.log10(powers[1] / powers[0]))
        print(f"the largest step is {steps.max():.2f} dB")
        assert steps.max() < 1

    if "room" in source:
        assert mid_time(before, 48000) == pytest.approx(rt60 * decay / 100, rel=0.1)


@pytest.mark.parametrize("source", MODELS)
@pytest.mark.parametrize("rate", [16000, 44100, 96000])
def test_the_sound_is_the_same_at_every_rate(source, rate):
    def spectrum(at):
        return np.fft.rfft(kernel(f"{source} 0.8", at), 2 * at, axis=0)[100:10000]

    assert error_db(spectrum(rate), spectrum(48000)) < -25


@pytest.mark.parametrize("source", MODELS)
def test_all_shaping_applies(source):
    plain = kernel(f"{source} 0.8")
    assert np.array_equal(kernel(f"{source} 0.8 --reverse"), plain[::-1])
    assert len(kernel(f"{source} 0.8 --length 300ms --predelay 10ms")) == 14880
    assert decay_time(kernel(f"{source} 0.8 --stretch 200%"), 48000, 500) == pytest.approx(1.6, rel=0.12)

    longer = kernel(f"{source} 0.8 --decay-high 200% --high-crossover 700Hz")
    assert decay_time(longer, 48000, 2000) == pytest.approx(2 * decay_time(plain, 48000, 2000), rel=0.15)

    write("h.wav", [0, 0.5])
    assert error_db(kernel(f"{source.replace('--direct mute', '')} 0.8 --second h.wav --series")[1:],
                    kernel(f"{source.replace('--direct mute', '')} 0.8") / 2) < -120


def test_every_preset_is_listed_with_the_released_ones_last_and_is_quiet():
    lines = faltung("presets").stdout.splitlines()
    names = [line.split()[0] for line in lines]
    assert len(names) >= 33 and names[-13] == "room"
    write("x.wav", noise(4800, 2) / 4)

    for name in names[:-13]:
        assert faltung(f"apply x.wav --preset {name} -q -o {name}.wav").stderr == ""

        # The wet signal has no direct sound.
        assert abs(kernel(f"--preset {name} --low-cut off")[0]).max() < 0.02 * abs(read("k.wav")).max(), name


RANGES = "--vary room=0.2s..0.9s --vary size=3x3x2.5..10x8x4 --vary distance=0.5..3"


def corpus(count):
    for number in range(count):
        write(f"in/{number % 2}/{number}.wav", noise(800, seed=number), 16000)


def test_each_clip_gets_a_room_that_its_log_makes_again():
    corpus(6)
    lines = json_lines(faltung(f"apply in {RANGES} --vary mix=50..100 --mics omni --copies 2 --out-dir out --json"))
    assert len({line["varied"]["seed"] for line in lines}) == len({line["varied"]["size"] for line in lines}) == 12

    for line in lines[::3]:
        flags = " ".join(f"--{name} {value}" for name, value in line["varied"].items())
        shell(f"faltung apply '{line['input']}' {flags} --mics omni -o again.wav --force")
        assert np.array_equal(read("again.wav"), read(line["output"].replace("\\", "/")))


def test_the_draws_are_even_and_depend_on_the_seed_and_the_name_alone():
    corpus(4)

    def draws(flags):
        lines = json_lines(faltung(f"apply in {flags} --out-dir out --dry-run --json"))
        return {line["output"].replace("\\", "/"): line["varied"] for line in lines}

    first = draws(f"{RANGES} --copies 50")
    sizes = np.array([list(map(float, each["size"].split("x"))) for each in first.values()])
    shares = (sizes - [3, 3, 2.5]) / [7, 5, 1.5]
    assert shares.min() >= 0 and shares.max() <= 1 and abs(np.corrcoef(shares.T) - np.eye(3)).max() < 0.2
    assert np.percentile(shares, [25, 50, 75]) == pytest.approx([0.25, 0.5, 0.75], abs=0.06)

    write("in/0/a.wav", noise(10), 16000)
    later = draws(f"{RANGES} --vary gain=-6..0 --copies 2 --jobs 1 --shard 1/1")
    assert later["out/1/3-2.wav"].items() > first["out/1/3-2.wav"].items()
    assert draws(f"{RANGES} --copies 2 --seed 2")["out/1/3-2.wav"] != first["out/1/3-2.wav"]


def test_a_draw_that_cannot_be_built_is_drawn_again():
    corpus(1)
    lines = json_lines(faltung("apply in --room 0.2 --size 4x3x3 --vary distance=1..20 --copies 20 --out-dir o --json"))
    assert all(float(line["varied"]["distance"].removesuffix("m")) <= 4 for line in lines)
    said = faltung("apply in --room 0.2 --size 4x3x3 --vary distance=5..20 --out-dir none", 1).stderr
    assert "none of 200 draws" in said and "4m fits" in said


def test_a_file_can_vary_too_and_gets_no_seed():
    corpus(1)
    write("pool/h.wav", in_band(noise(3000), 16000, 100, 4000), 16000)

    for source in ("--ir pool/h.wav", "--ir-pool pool"):
        line = json_lines(faltung(f"apply in {source} --vary predelay=100..200 --out-dir o --force --json"))[0]
        assert list(line["varied"]) == ["predelay"] and line["frames"] == 3799 + int(line["varied"]["predelay"])


@pytest.mark.parametrize("flags, part", [("--vary room=1", "NAME=A..B"), ("--vary rom=1..2", "'rom' is no setting"),
                                         ("--vary mics=xy..ortf", "no setting that takes a number"),
                                         ("--room 1 --vary mix=0..120", "outside the range"),
                                         ("--room 1 --vary room=1..2", "takes the place"),
                                         ("--room 1 --vary predelay=0..20ms", "different units"),
                                         ("--room 1 --vary late=mute..0", "no end of a range")])
def test_a_wrong_range_is_refused(flags, part):
    corpus(1)
    refused(f"apply in {flags} --out-dir out", 2, part)
