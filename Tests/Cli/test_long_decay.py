"""--decay above 100%, and measuring an IR whose noise is not audible."""

import json

import numpy as np
import pytest
from scipy import signal

from support import error_db, faltung, read, write

RATE = 48000


def band(samples, low, high):
    spectrum = np.fft.rfft(samples)
    hertz = np.fft.rfftfreq(len(samples), 1 / RATE)
    return np.fft.irfft(spectrum * ((hertz >= low) & (hertz <= high)), len(samples))


def decaying(rng, seconds, rt60):
    time = np.arange(int(seconds * RATE)) / RATE
    return band(rng.standard_normal(len(time)), 100, 12000) * 10 ** (-3 * time / rt60)


def levels(samples, window):
    return 10 * np.log10(np.mean(samples[:len(samples) // window * window].reshape(-1, window) ** 2, axis=1) + 1e-40)


def t30(samples):
    """Schroeder's, of a decay that has no noise."""
    curve = 10 * np.log10(np.cumsum(samples[::-1] ** 2)[::-1] / np.sum(samples ** 2) + 1e-40)
    frames = np.flatnonzero((curve <= -5) & (curve >= -35))
    return -60 / np.polyfit(frames / RATE, curve[frames], 1)[0]


def measured(path):
    return json.loads(faltung(f"info {path} --json").stdout)


def random_ir(seed):
    """The IR without its noise, and its noise."""
    rng = np.random.default_rng(seed)
    rt60 = rng.uniform(0.15, 0.5)
    taps = decaying(rng, 3, rt60)

    if seed % 2:
        taps += decaying(rng, 3, rt60 * rng.uniform(2, 8)) * 10 ** rng.uniform(-2.5, -1)

    if seed // 2 % 2:
        taps[0] += np.linalg.norm(taps) * 10 ** rng.uniform(0, 1)

    low, high, least_db, most_db = [(0, 0, -300, -300), (20, 20000, -90, -55), (22000, 24000, -45, -15),
                                    (1, 8, -45, -25)][seed // 4 % 4]
    hiss = band(rng.standard_normal(len(taps)), low, high)
    return taps, hiss / hiss.std() * 10 ** (rng.uniform(least_db, most_db) / 20) if high else 0 * hiss


# The further seeds have a second slope so faint that it passes for faded noise.
@pytest.mark.parametrize("seed", [*range(48), 99, 127, 147, 163, 195, 209, 307, 321])
def test_a_longer_decay_still_decays_and_has_its_time_or_a_warning(seed):
    taps, hiss = random_ir(seed)
    factor = [1.5, 2, 4][seed % 3]
    write("h.wav", taps + hiss, subtype="DOUBLE")
    said = faltung(f"kernel --ir h.wav --decay {100 * factor}% --normalize none -q -o long.f64").stderr
    result = np.fromfile("long.f64")

    # In the audible band, no window rises above an earlier one by more than it did in the source.
    audible = signal.butter(8, [80, 14000], "bandpass", fs=RATE, output="sos")
    before, after = (levels(signal.sosfiltfilt(audible, each), 2400)[:-4] for each in (taps + hiss, result))
    after = after[after > after[0] - 80]
    assert np.max(after - np.minimum.accumulate(after)) < np.max(before - np.minimum.accumulate(before)) + 3

    # Outside it, the noise is not raised to the level of the sound.
    assert np.max(levels(result, 9600)[1:]) < max(levels(result, 9600)[0], np.max(levels(taps + hiss, 9600))) + 3

    # Schroeder's integral gives the time where the band has no noise. Elsewhere it takes the command's own measure.
    if not said and seed // 4 % 4 == 1:
        write("long.wav", result, subtype="DOUBLE")
        assert measured("long.wav")["rt60_s"] == pytest.approx(factor * measured("h.wav")["rt60_s"], rel=0.15)
    elif not said:
        times = [t30(signal.sosfilt(audible, each)) for each in (taps, result - hiss)]
        assert times[1] == pytest.approx(factor * times[0], rel=0.2)

    assert "`" not in said and (not said or "--decay" in said)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("factor", [0.5, 1.5, 3])
def test_one_slope_gets_an_exponential_gain(seed, factor):
    taps = write("h.wav", decaying(np.random.default_rng(seed), 3, 0.5), subtype="DOUBLE")
    assert faltung(f"kernel --ir h.wav --decay {100 * factor}% --normalize none -q -o long.f64").stderr == ""
    gain = np.log(np.fromfile("long.f64") / taps)[100:12000]
    slope = np.diff(gain)
    assert np.ptp(slope) < 1e-9 and slope[0] * RATE == pytest.approx(6.908 / 0.5 * (1 - 1 / factor), rel=0.03)


def test_a_second_slope_is_stretched_and_does_not_swell():
    rng = np.random.default_rng(1)
    taps = write("h.wav", decaying(rng, 2, 0.05) + 0.001 * decaying(rng, 2, 1), subtype="DOUBLE")
    assert faltung("kernel --ir h.wav --decay 200% --normalize none -q -o long.f64").stderr == ""
    result = np.fromfile("long.f64")
    assert np.argmax(abs(result)) < 500 and t30(result) == pytest.approx(2 * t30(taps), rel=0.1)


@pytest.mark.parametrize("low, high", [(22000, 24000), (0, 0), (1, 8)])
def test_noise_outside_the_audible_band_hides_no_decay_and_is_not_raised(low, high):
    rng = np.random.default_rng(2)
    hiss = band(rng.standard_normal(120000), low, high)
    hiss *= 0.1 / np.sqrt(np.mean(hiss ** 2))
    write("h.wav", decaying(rng, 2.5, 1) + hiss)

    assert measured("h.wav")["rt60_s"] == pytest.approx(1, rel=0.05)
    assert "20 Hz to 20 kHz" in faltung("info h.wav").stdout
    assert faltung("kernel --ir h.wav --decay 200% --normalize none -q -o long.wav").stderr == ""
    assert measured("long.wav")["rt60_s"] == pytest.approx(2, rel=0.07)
    assert error_db(band(read("long.wav")[:, 0], low, high), hiss) < -20


def test_a_decay_that_runs_into_its_noise_or_its_end_says_so():
    rng = np.random.default_rng(3)
    write("noisy.wav", decaying(rng, 2, 0.5) + 0.002 * rng.standard_normal(96000))
    write("short.wav", decaying(rng, 0.5, 0.5))
    assert "--extend-tail replaces the noise" in faltung("info --ir noisy.wav --decay 400%").stderr
    assert "runs out after falling" in faltung("info --ir short.wav --decay 400%").stderr


def test_each_channel_is_measured_from_its_own_onset():
    taps = decaying(np.random.default_rng(4), 1.5, 0.9)
    write("one.wav", taps)
    write("two.wav", np.stack([np.pad(taps, (0, 2880)), np.pad(taps, (2880, 0))], axis=1))

    for one, two in zip(measured("one.wav")["bands"][2:7], measured("two.wav")["bands"][2:7]):
        assert two["c50_db"] == pytest.approx(one["c50_db"], abs=0.1)
        assert two["edt_s"] == pytest.approx(one["edt_s"], rel=0.02)


@pytest.mark.parametrize("name, flags", [("true-stereo-44k", "--decay 200%"), ("true-stereo-44k", "--decay 400%"),
                                         ("cabinet-44k", "--extend-tail --decay 400%")])
def test_real_irs_keep_their_peak_at_the_start(data, name, flags):
    faltung(f"kernel --ir {data}/responses/{name}.wav {flags} --normalize none -o long.wav")
    source, result = (abs(read(path)).max(axis=1) for path in (data / f"responses/{name}.wav", "long.wav"))
    assert abs(np.argmax(result) - np.argmax(source)) < 100 and result.max() < 1.5 * source.max()


@pytest.mark.parametrize("damper", [1, 3, 5])
def test_a_real_plate_gets_its_longer_time(data, damper):
    plate = data / f"responses/plate-damper-{damper}.wav"
    faltung(f"kernel --ir {plate} --decay 130% -o long.wav")
    assert measured("long.wav")["rt60_s"] == pytest.approx(1.3 * measured(plate)["rt60_s"], rel=0.15)


def test_a_real_hall_gets_twice_its_time_without_a_warning(data):
    hall = data / "responses/hall-stereo-44k.wav"
    assert faltung(f"kernel --ir {hall} --decay 200% -q -o long.wav").stderr == ""
    assert measured("long.wav")["rt60_s"] == pytest.approx(2 * measured(hall)["rt60_s"], rel=0.15)
