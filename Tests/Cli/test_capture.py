"""`sweep` and `deconvolve`."""

import json

import numpy as np
import pytest
from scipy import signal

from support import faltung, read, refused, shell, write

RATE = 48000


def sweep(seconds=2, low=20, high=20000, fade=0.005, method="logarithmic", rate=RATE):
    """As another tool makes it."""
    time = np.arange(int(seconds * rate)) / rate
    fades = signal.windows.tukey(len(time), 2 * fade / seconds)
    return 0.5 * signal.chirp(time, low, seconds, high, method, -90) * fades


def recorded(played, delay=2400, tail=24000):
    return np.pad(played, (delay, tail))


def hiss(frames, seed=0):
    return np.random.default_rng(seed).normal(size=frames)


def room(rt60, frames=RATE):
    return hiss(frames, 1) * 10 ** (-3 * np.arange(frames) / RATE / rt60) / 150


def capture(recording, played, flags="", rate=RATE, subtype="FLOAT"):
    """The response, and the warnings."""
    write("recording.wav", recording, rate, subtype)
    write("sweep.wav", played)
    said = faltung(f"deconvolve recording.wav --sweep sweep.wav -o h.wav --force --quiet {flags}").stderr
    return read("h.wav")[:, 0], said


def gain_db(h, low, high, rate=RATE):
    return 20 * np.log10(abs(signal.freqz(h, worN=np.geomspace(low, high, 80), fs=rate)[1]))


def range_db(h):
    return 20 * np.log10(abs(h).max() / h[-len(h) // 5:].std())


def test_a_system_is_captured_through_a_sweep():
    faltung("sweep --duration 4s -o sweep.wav")
    system = signal.butter(2, 9000, fs=48000)
    played = np.pad(read("sweep.wav")[:, 0], (0, 24000))
    recording = np.stack([0.5 * signal.lfilter(*system, played), np.roll(played, 77), -played / 8], axis=1)
    write("recording.wav", recording, subtype="PCM_24")
    write("late.wav", recording[5000:])
    assert "warning" not in faltung("deconvolve recording.wav --sweep sweep.wav --length 100ms -o h.wav").stderr
    assert "from its start" in faltung("deconvolve late.wav --sweep sweep.wav -o bad.wav").stderr

    h, hertz = read("h.wav"), np.geomspace(50, 16000, 100)
    found = signal.freqz(h[:, 0], worN=hertz, fs=48000)[1] / signal.freqz(*system, worN=hertz, fs=48000)[1]
    assert h.shape == (4800, 3) and abs(20 * np.log10(abs(found) / 0.5)).max() < 0.2
    assert list(abs(h[:, 1:]).argmax(axis=0)) == [77, 0]
    refused("sweep --to 30kHz -o s.wav", 2, "half the rate")


@pytest.mark.parametrize("low, high, fade", [(20, 20000, 0.02), (20, 20000, 0), (20, 200, 0.02), (10, 500, 0),
                                             (100, 5000, 0.05), (2000, 20000, 0.01), (5, 24000, 0.005)])
def test_on_any_band_it_is_as_clean_as_farinas_inverse_filter(low, high, fade):
    x = sweep(2, low, high, fade)
    inverse = x[::-1] * (low / high) ** (np.arange(len(x)) / len(x))
    white = hiss(len(x) + 26400)
    rumble = signal.lfilter([0.03], [1, -0.9995], white)

    for noise in [1e-2 * white, 1e-4 * white, 1e-2 * rumble]:
        y = recorded(x) + noise
        h, said = capture(y, x)
        assert range_db(h) > range_db(signal.fftconvolve(y, inverse)[len(x) - 1:][:len(h)]) - 0.3
        assert abs(abs(h).argmax() - 2400) <= RATE / high / 20 and not said


@pytest.mark.parametrize("delay", [0, 3, 40, 240, 2400])
@pytest.mark.parametrize("low, high", [(20, 20000), (20, 500), (300, 8000)])
def test_the_band_is_flat_however_early_the_sound_arrives(low, high, delay):
    x = sweep(2, low, high)
    y = recorded(x, delay)
    h, said = capture(y + 1e-5 * hiss(len(y)), x)
    assert abs(gain_db(h, 2.5 * low, 0.7 * high)).max() < 0.25 and not said


@pytest.mark.parametrize("kind", ["linear", "falling", "noise", "padded", "sox"])
def test_other_tools_sweeps(kind):
    shell("sox -n -r 48000 -b 16 sox.wav synth 2 sine 20/20000 gain -6 pad 0.2 1")
    x = {"linear": sweep(method="linear"), "falling": sweep()[::-1], "noise": hiss(96000) / 8,
         "padded": np.pad(sweep(), 24000) + 3e-5 * hiss(144000), "sox": read("sox.wav")[:, 0]}[kind]
    y = recorded(x, tail=4800)
    h, said = capture(y + 1e-5 * hiss(len(y), 2), x)
    assert abs(gain_db(h, 200, 16000)).max() < 0.3 and abs(h).argmax() == 2400 and not said


def test_the_sweep_is_found_among_its_channels():
    x = sweep()
    marker = np.pad(sweep(0.1, 5000, 20000), (0, len(x) - 4800))
    expected = capture(recorded(x), x)[0]

    for other in [0 * x, marker]:
        assert np.array_equal(capture(recorded(x), np.c_[other, x])[0], expected)

    assert np.allclose(capture(recorded(x), np.c_[x / 2, x], "--sweep-channel 1")[0], 2 * expected, atol=1e-6)
    write("sweep.wav", np.c_[0 * x, x])
    refused("deconvolve recording.wav --sweep sweep.wav --sweep-channel 1 -o h.txt", 1, "sweep.wav", "silent")
    refused("deconvolve recording.wav --sweep sweep.wav --sweep-channel 3 -o h.txt", 1, "sweep.wav", "2 channels")


@pytest.mark.parametrize("rate", [44100, 96000])
def test_a_recording_at_another_rate(rate):
    h, said = capture(recorded(sweep(rate=rate), rate // 20), sweep(), rate=rate, subtype="PCM_24")
    assert abs(gain_db(h, 50, 16000, rate)).max() < 0.1 and abs(h).argmax() == rate // 20 and not said


def test_a_noisy_room_keeps_its_decay_and_gets_no_warning():
    y = recorded(signal.fftconvolve(sweep(), room(0.8)))
    assert not capture(y + 3e-3 * hiss(len(y)), sweep(), subtype="PCM_16")[1]
    assert json.loads(faltung("info h.wav --json").stdout)["rt60_s"] == pytest.approx(0.8, rel=0.04)


@pytest.mark.parametrize("kind, hertz", [("lowpass", 80), ("lowpass", 120), ("highpass", 3000)])
def test_one_way_of_a_speaker_gets_no_warning(kind, hertz):
    y = signal.sosfilt(signal.butter(4, hertz, kind, fs=RATE, output="sos"), recorded(sweep(4)))
    assert not capture(y + 2e-4 * hiss(len(y)), sweep(4))[1]


def test_a_recording_without_noise_is_divided_through_a_long_fade():
    x = sweep(3, fade=0.5)
    assert abs(gain_db(capture(recorded(x), x)[0], 40, 14000)).max() < 0.1


def test_what_cannot_be_trusted_gets_a_warning():
    x = sweep()
    y = recorded(signal.fftconvolve(x, room(0.2, 9600)))
    top = abs(y).max()

    for recording, played, flags, words in [
            (np.clip(y, -top / 2, top / 2), x, "", "clipped"), (np.minimum(recorded(x), 0.45), x, "", "clipped"),
            (y, sweep(1.6), "", "another sweep"), (y, sweep(2.1), "", "another sweep"),
            (y, sweep(2, 40, 20000), "", "another sweep"), (hiss(len(y)) / 9, x, "", "or none"),
            (y[9000:], x, "", "from its start"), (recorded(x, 24000)[:100000], x, "", "ends"),
            (y, x, "--length 20ms", "--length"), (np.c_[y, 0 * y], x, "", "channel 2 is silent")]:
        said = capture(recording, played, flags)[1]
        assert "warning: recording.wav" in said and words in said and said.count("\n") == 1, (words, said)


def test_the_onset_leaves_out_the_harmonics_of_a_recording_that_began_early():
    x = sweep(3, high=10000)
    h, _ = capture(recorded(x + 0.2 * (x * x - 0.125), 48000), x)
    assert abs(h[:40000]).max() > abs(h).max() / 50
    faltung("kernel --ir h.wav --start onset --normalize none -o clean.wav")
    assert abs(read("clean.wav")).argmax() < 60


def test_a_real_recording_becomes_a_short_response(data):
    said = shell(f"faltung deconvolve {data}/capture/recording.wav --sweep {data}/capture/sweep.wav -o h.wav && "
                 "faltung kernel --ir h.wav --start onset --length 40ms -o short.wav").stderr
    assert "warning" not in said and abs(read("h.wav")).max(axis=1).argmax() / RATE == pytest.approx(2.51, abs=0.005)
    info, noise = json.loads(faltung("info h.wav --json").stdout), read("h.wav")[-24000:].std()
    assert info["noise_floor_db"] == pytest.approx(20 * np.log10(noise), abs=3) and info["bands"][0]["t30_s"]
    assert abs(read("short.wav")).max(axis=1).argmax() < 100
