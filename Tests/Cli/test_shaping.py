"""The shaping of a response, against its definitions in SciPy, on made-up responses and on measured ones."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile
from scipy import ndimage, signal

from support import error_db, faltung, noise, read, refused, write

RATE = 48000
MEASURED = {"hall": "hall-stereo-44k.wav", "church": "church-b-format-44k.wav", "cabinet": "cabinet-44k.wav"}


def kernel(flags, source="h.wav"):
    """In double precision and at its own level. An ordinary file gets no warning."""
    assert "warning" not in faltung(f"kernel --ir {source} --normalize none {flags} -o k.txt --force").stderr
    return np.loadtxt("k.txt", ndmin=2)


def measured(data, name):
    taps, rate = soundfile.read(str(data / "responses" / MEASURED[name]), always_2d=True)
    return write("h.wav", taps, rate, "DOUBLE"), rate


def decay(seconds, rt60, channels=2, seed=0, rate=RATE):
    """White at the start. `rt60` may be a function of the frequency."""
    frames = round(seconds * rate)
    white = np.random.default_rng(seed).normal(size=(frames, channels)) / 10
    time = np.arange(frames)[:, None] / rate

    if not callable(rt60):
        return white * 10 ** (-3 * time / rt60)

    hertz, times, spectra = signal.stft(white, rate, nperseg=1024, axis=0)
    spectra *= 10 ** (-3 * times / rt60(hertz)[:, None, None])
    return signal.istft(spectra, rate, nperseg=1024, time_axis=2, freq_axis=0)[1].T[:frames]


def octave(taps, center, rate, width=1):
    edges = center / 2 ** (width / 2), min(center * 2 ** (width / 2), 0.49 * rate)
    return signal.sosfilt(signal.butter(5, edges, "bandpass", fs=rate, output="sos"), taps, axis=0)


def t20(taps, center, rate=RATE, noise_from=None, width=1):
    """By Schroeder. The noise after `noise_from` seconds is taken off, as Chu proposed."""
    energy = (octave(taps, center, rate, width) ** 2).sum(axis=1)

    if noise_from:
        energy = (energy - energy[int(noise_from * rate):int(0.9 * len(energy))].mean())[:int(noise_from * rate)]

    left = np.cumsum(energy[::-1])[::-1]
    frames = np.arange(*(np.argmax(left < left[0] * 10 ** level) for level in (-0.5, -2.5)))
    return -6 / np.polyfit(frames / rate, np.log10(left[frames]), 1)[0]


def level_db(taps, start, stop, rate=RATE):
    return 10 * np.log10(np.mean(taps[round(start * rate):round(stop * rate)] ** 2))


def gain_db(taps, hertz, rate=RATE):
    frames = 1 << 20
    return np.interp(hertz, np.fft.rfftfreq(frames, 1 / rate), 20 * np.log10(abs(np.fft.rfft(taps, frames)) + 1e-30))


def tone_db(taps, rate, octaves):
    """On a grid of 1,000 points to the octave, over all channels."""
    frames = 1 << 21
    power = (abs(np.fft.rfft(taps, frames, axis=0)) ** 2).sum(axis=1)
    edges = rate / 2 * 2 ** (np.arange(-12000, 1) / 1000)
    below = np.interp(edges, np.fft.rfftfreq(frames, 1 / rate), -np.cumsum(power[::-1])[::-1])
    smooth = ndimage.gaussian_filter1d(np.diff(below) / np.diff(edges) * rate / frames, 1000 * octaves / 2.35482)
    hertz = np.sqrt(edges[1:] * edges[:-1])
    audible = (hertz > 25) & (hertz < 0.42 * rate)
    return hertz[audible], 10 * np.log10(smooth[audible])


def band_flags(low, high):
    return " ".join(f"--decay-{band} {share} --{band}-crossover {hertz}"
                    for band, share, hertz in [("low", low, 360), ("high", high, 2800)] if share != 100)


@pytest.mark.parametrize("rate", [44100, 96000])
@pytest.mark.parametrize("low, high, whole", [(50, 100, 100), (200, 50, 100), (100, 250, 100), (200, 50, 60)])
def test_each_band_gets_its_share_of_its_own_decay(rate, low, high, whole):
    write("h.wav", decay(5, lambda hertz: 1.4 / (1 + hertz / 9000), 4, rate=rate), rate)
    before = kernel(f"--decay {whole}")
    after = kernel(f"--decay {whole} {band_flags(low, high)}")

    for center, share in [(63, low), (125, low), (1000, 100), (8000, high), (16000, high)]:
        assert t20(after, center, rate) / t20(before, center, rate) == pytest.approx(share / 100, rel=0.1), center


@pytest.mark.parametrize("name, noise_from, low, high", [
    *(("hall", 4.5, *shares) for shares in [(25, 400), (50, 150), (75, 200), (150, 50), (200, 25), (400, 10)]),
    *(("church", 1.6, *shares) for shares in [(25, 400), (50, 150), (75, 10), (150, 50), (150, 25)])])
def test_the_bands_of_measured_rooms(data, name, noise_from, low, high):
    before, rate = measured(data, name)
    after = kernel(band_flags(low, high))

    for center, share in [(63, low), (125, low), (1000, 100), (8000, high), (16000, high)]:
        ratio = t20(after, center, rate, noise_from) / t20(before, center, rate, noise_from)
        assert ratio == pytest.approx(share / 100, rel=0.1), center


@pytest.mark.parametrize("band, share", [*(("high", share) for share in (25, 35, 50, 75, 150, 200)),
                                         *(("low", share) for share in (50, 75, 150))])
def test_the_bands_of_a_measured_cabinet(data, band, share):
    before, rate = measured(data, "cabinet")
    after = kernel(f"--decay-{band} {share} --{band}-crossover 1414")

    # Below 500 Hz an octave's filter rings for as long as the cabinet does.
    for center in (500, 4000, 8000, 16000):
        expected = share / 100 if (center > 1414) == (band == "high") else 1
        assert t20(after, center, rate) / t20(before, center, rate) == pytest.approx(expected, rel=0.1), center


@pytest.mark.parametrize("share", [25, 50, 200])
def test_a_band_gets_its_share_behind_a_strong_direct_sound(share):
    taps = decay(3, 0.6)
    taps[:40] += decay(40 / RATE, np.inf, seed=2) * 70
    before = write("h.wav", taps, subtype="DOUBLE")
    after = kernel(f"--decay-high {share} --high-crossover 2800")

    for center in (8000, 16000):
        assert t20(after, center) / t20(before, center) == pytest.approx(share / 100, rel=0.1), center


def test_a_room_lasts_as_long_as_its_slowest_band():
    times = []

    for flags in ["", "--decay-low 300 --decay-high 200"]:
        faltung(f"kernel --room 1s {flags} -o room.wav --force")
        times.append(np.array([t20(read("room.wav"), center) for center in (63, 1000, 16000)]))

    assert times[1] / times[0] == pytest.approx([3, 1, 2], rel=0.1)
    assert level_db(read("room.wav"), 3.4, 3.7) < level_db(read("room.wav"), 0, 0.1) - 70


def test_a_longer_decay_leaves_the_noise_floor_where_it_is():
    before = write("h.wav", decay(4, 1) + decay(4, np.inf, seed=1) * 10 ** (-45 / 20))
    after = kernel("--decay-low 200 --decay-high 200")

    for center in (63, 125, 8000, 16000):
        assert level_db(octave(after, center, RATE), 2.2, 4) < level_db(octave(before, center, RATE), 2.2, 4) + 1.5


def test_settings_that_do_nothing_leave_every_bit():
    write("h.wav", decay(1, 0.5))
    assert np.array_equal(read("h.wav"), kernel("--decay-low 100 --decay-high 100% --direct 0 --early 0dB --late 0 "
                                                "--flatten 0 --bass 0 --mid 0 --treble 0 --extend-tail"))


@pytest.mark.parametrize("rate, seconds, lead", [(48000, 2, 0), (44100, 1.2, 0.3), (96000, 3, 0.01)])
@pytest.mark.parametrize("correlation", [0, 0.8, -0.5])
def test_an_extended_tail_goes_on_as_the_room_did(rate, seconds, lead, correlation):
    truth = decay(4, 1, rate=rate) @ np.linalg.cholesky([[1, correlation], [correlation, 1]]).T * [1, 0.7]
    noisy = np.pad(truth[:round(seconds * rate)], ((round(lead * rate), 0), (0, 0)))
    noisy += decay(len(noisy) / rate, np.inf, seed=1, rate=rate) * 10 ** (-45 / 20) * 0.86
    before = write("h.wav", noisy, rate, "DOUBLE")[round(lead * rate):]
    faltung("kernel --ir h.wav --normalize none --extend-tail -o k.txt")
    after = np.loadtxt("k.txt")[round(lead * rate):]

    # The decay meets the noise at 0.75 s, and is 30 dB below it at 1.25 s.
    assert error_db(after[:int(0.4 * rate)], before[:int(0.4 * rate)]) < -70

    for start in np.arange(0.4, 1.25, 0.05):
        span = start, start + 0.05, rate
        assert all(abs(level_db(after[:, c], *span) - level_db(truth[:, c], *span)) < 3 for c in (0, 1)), start

    for center in (250, 500, 1000, 2000, 4000, 8000, 16000):
        ours, true = octave(after, center, rate), octave(truth, center, rate)

        # So few cycles of the lowest tell its slope too roughly to follow it far past the seam.
        for start in np.arange(0.4, 1.2 if center > 250 else 0.8, 0.1):
            span = start, start + 0.2, rate
            assert abs(level_db(ours, *span) - level_db(true, *span)) < 3, (center, start)

    tail = after[int(0.8 * rate):int(1.2 * rate)]
    tail *= 10 ** (3 * np.arange(len(tail)) / rate)[:, None]
    assert np.corrcoef(tail.T)[0, 1] == pytest.approx(correlation, abs=0.06)


@pytest.mark.parametrize("taps", [decay(0.6, 1), decay(2, lambda hertz: 2 / (1 + hertz / 2000)),
                                  decay(2, 0.5) + decay(2, 2, seed=1) / 30, np.eye(500, 1), decay(1, np.inf)])
def test_a_response_without_a_noise_floor_is_not_extended(taps):
    write("h.wav", taps)
    assert np.array_equal(kernel("--extend-tail"), read("h.wav"))


def test_the_church_loses_its_noise_and_keeps_its_decay(data):
    before, rate = measured(data, "church")
    after = kernel("--extend-tail")
    assert level_db(after, 1.8, 2, rate) < level_db(before, 1.8, 2, rate) - 15
    assert error_db(after[:rate // 5], before[:rate // 5]) < -40

    for center in (125, 250, 500, 1000, 2000, 4000, 8000):
        assert t20(after, center, rate) == pytest.approx(t20(before, center, rate, 1.6), rel=0.05), center


@pytest.mark.parametrize("name", [None, *MEASURED])
@pytest.mark.parametrize("delay, swapped", [(37, False), (9000, False), (37, True)])
def test_a_blend_with_a_late_inverted_quiet_copy_has_no_comb(request, name, delay, swapped):
    taps, rate = measured(request.getfixturevalue("data"), name) if name else (write("h.wav", decay(1, 0.8)), RATE)
    copy = write("copy.wav", np.pad(taps, ((delay, 0), (0, 0))) * -0.2, rate, "DOUBLE")
    after = kernel("--second h.wav", "copy.wav") if swapped else kernel("--second copy.wav --blend 40%")
    assert error_db(after, copy if swapped else taps) < -100


def test_a_blend_is_linear_at_one_loudness_and_can_keep_its_timing():
    first, second = write("h.wav", decay(0.5, 0.3)), write("s.wav", np.pad(decay(1, 1, 1, 5), ((480, 0), (0, 0))) / 7)
    none, half, whole = (kernel(f"--second s.wav --no-line-up --blend {share}") for share in (0, 50, 100))
    assert error_db(none[:len(first)], first) < -130 and error_db(half, (none + whole) / 2) < -200
    assert error_db(whole, np.hstack([second, second]) * whole[500, 0] / second[500, 0]) < -130

    hertz = np.geomspace(20, 20000, 200000)
    pink = [10 * np.log10(np.mean([10 ** (gain_db(h, hertz) / 10) for h in both.T])) for both in (none, whole)]
    assert pink[1] == pytest.approx(pink[0], abs=0.2)


def test_a_room_blends_with_a_file_at_another_rate_and_starts_with_it():
    write("s.wav", np.pad(decay(1, 1, 4, rate=44100), ((22050, 0), (0, 0))), 44100)
    assert "true-stereo" in faltung("kernel --room 1s --second s.wav --blend 100 -o k.wav").stderr
    assert np.argmax(abs(read("k.wav")).max(axis=1) > 0.01 * abs(read("k.wav")).max()) < 0.02 * RATE


def test_in_series_the_matrices_multiply():
    first = write("h.wav", decay(0.02, 1, 4), subtype="DOUBLE")
    second = write("s.wav", decay(0.03, 1, 4, 1), subtype="DOUBLE")
    expected = [sum(np.convolve(first[:, 2 * i + m], second[:, 2 * m + o]) for m in (0, 1))
                for i in (0, 1) for o in (0, 1)]
    assert error_db(kernel("--second s.wav --series"), np.transpose(expected)) < -250
    assert error_db(kernel("--ir-channels 1 --second s.wav --second-channels 3,2 --series"),
                    signal.fftconvolve(first[:, :1], second[:, [2, 1]])) < -250


def test_a_second_response_that_cannot_be_used_is_named():
    write("h.wav", decay(0.1, 1))
    write("three.wav", decay(0.1, 1, 3))
    write("silent.wav", np.zeros(100))
    refused("kernel --second h.wav --gaussian 3 -o k.wav", 2, "--second needs")
    refused("kernel --ir h.wav --second gone.wav -o k.wav", 1, "gone.wav")
    refused("kernel --ir h.wav --second silent.wav -o k.wav", 1, "silent.wav", "silent")
    refused("kernel --ir h.wav --second three.wav --channels 1 -o k.wav", 1, "three.wav", "--second-channels")
    refused("apply three.wav --room 1 --second h.wav -o h.wav --force", 2, "h.wav")
    assert "--blend has no effect without --second" in faltung("kernel --ir h.wav --blend 10 -o k.wav").stderr


@pytest.mark.parametrize("name", [None, *MEASURED])
def test_the_parts_lie_where_they_are_defined_and_add_up(request, name):
    if name:
        taps, rate = measured(request.getfixturevalue("data"), name)
        peak = np.argmax(abs(taps).max(axis=1))
    else:
        # A reflection is louder than the direct sound.
        taps, rate, peak = np.pad(decay(1, 1) / 4, ((1000, 0), (0, 0))), RATE, 990
        taps[[989, 990, 1500]] = [[0.2], [-0.6], [1]]
        write("h.wav", taps, subtype="DOUBLE")

    def alone(flags):
        part = kernel(flags if "--direct" not in flags else f"{flags} --early-time 50ms")
        return np.pad(part, ((0, len(taps) - len(part)), (0, 0)))

    parts = alone("--early mute --late mute"), alone("--direct mute --late mute"), alone("--direct mute --early mute")
    time = (np.arange(len(taps)) - peak) / rate

    for part, start, stop, fade in zip(parts, (-9, 0.0025, 0.05), (0.0025, 0.05, 9), (0.0006, 0.003, 0.003)):
        assert not part[(time < start - fade) | (time > stop + fade)].any()

    assert error_db(sum(parts), taps) < -250
    assert error_db(alone("--direct -20 --early 6dB"), parts[0] / 10 + parts[1] * 10 ** 0.3 + parts[2]) < -250


@pytest.mark.parametrize("flags", ["--direct -12dB", "--direct mute --flatten 50", "--late 30dB"])
def test_the_parts_do_not_move_the_aligned_peak(flags):
    taps = np.pad(decay(1, 1), ((1000, 0), (0, 0)))
    taps[900] = 1
    write("h.wav", taps)
    assert json.loads(faltung(f"info h.wav {flags} --align peak --json").stdout)["time_zero_frame"] == 900


@pytest.mark.parametrize("name", [None, *MEASURED])
@pytest.mark.parametrize("width, octaves", [("1/3", 1 / 3), ("0.1", 0.1), ("2", 2)])
def test_a_smoothed_tone_is_scipys_with_minimum_phase(request, name, width, octaves):
    taps, rate = measured(request.getfixturevalue("data"), name) if name else (write("h.wav", decay(1, 0.3)), RATE)
    after = kernel(f"--smooth-tone {width}")

    for c in range(2 if taps.shape[1] > 1 else 1):
        hertz, expected = tone_db(taps[:, c:c + 1], rate, octaves)
        assert abs(gain_db(after[:, c], hertz, rate) - expected).max() < 0.5

        # Only with minimum phase is the first tap the geometric mean of the magnitude.
        mean = np.mean(20 * np.log10(abs(np.fft.fft(after[:, c], 1 << 20))))
        assert 20 * np.log10(abs(after[0, c])) == pytest.approx(mean, abs=0.1)


@pytest.mark.parametrize("name", [None, *MEASURED])
@pytest.mark.parametrize("share", [50, 100])
def test_flattening_takes_out_the_coloring_and_leaves_the_decay(request, name, share):
    if name:
        taps, rate = measured(request.getfixturevalue("data"), name)
    else:
        taps, rate = write("h.wav", signal.lfilter([1], [1, -1.5, 0.7], decay(2, 1), axis=0), subtype="DOUBLE"), RATE

    after = kernel(f"--flatten {share}%")
    hertz, tone = tone_db(taps, rate, 1 / 3)
    frames = 1 << 20
    spectra = [np.fft.rfft(both, frames, axis=0) for both in (taps, after)]
    transfer = np.fft.irfft((spectra[1] * spectra[0].conj()).sum(axis=1) / (abs(spectra[0]) ** 2).sum(axis=1))
    gain = gain_db(transfer, hertz, rate)

    free = (gain < 11) & (hertz > 50)
    assert gain.max() < 12.05 and np.ptp((gain + share / 100 * tone)[free]) < 1
    assert 20 * np.log10(abs(transfer[0])) == pytest.approx(np.mean(20 * np.log10(abs(np.fft.fft(transfer)))), abs=0.1)

    # In thirds, since a new tone gives the frequencies within an octave new weights.
    for center in (250, 1000, 4000) if name != "cabinet" else ():
        noise_from = {"hall": 4.5, "church": 1.6}.get(name)
        times = [t20(both, center, rate, noise_from, 1 / 3) for both in (taps, after)]
        assert times[1] == pytest.approx(times[0], rel=0.05)


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_equalizer_and_the_steep_cuts_are_their_analog_prototypes(rate):
    write("h.wav", np.eye(10, 1), rate)
    hertz = np.geomspace(20, 20000, 200)

    def s(corner):
        return 1j * np.tan(np.pi * hertz / rate) / np.tan(np.pi * corner / rate)

    def shelf(x, a):
        return a * (x * x + (2 * a) ** 0.5 * x + a) / (a * x * x + (2 * a) ** 0.5 * x + 1)

    def bell(x, a):
        return (x * x + x * a + 1) / (x * x + x / a + 1)

    a = 10 ** (9 / 40)
    cuts = [signal.sosfreqz(signal.butter(4, corner, kind, fs=rate, output="sos"), hertz, fs=rate)[1]
            for corner, kind in [(80, "high"), (9000, "low")]]

    for flags, expected in [("--bass 9", shelf(s(200), a)), ("--treble -9dB", shelf(1 / s(4000), 1 / a)),
                            ("--mid 9 --mid-frequency 600", bell(s(600), a)), ("--mid -18", bell(s(1000), a ** -2)),
                            ("--low-cut 80 --high-cut 9k --cut-slope 24", cuts[0] * cuts[1])]:
        assert abs(signal.freqz(kernel(flags)[:, 0], 1, hertz, fs=rate)[1] - expected).max() < 1e-5, flags


@pytest.mark.parametrize("taps", [np.ones((1, 1)), np.eye(3, 2), np.eye(5000, 1, -4999), decay(0.3, 0.1) * [1, 0]])
@pytest.mark.parametrize("rate", [100, 8000, 192000])
def test_all_shaping_at_once_takes_any_response(taps, rate):
    write("h.wav", taps, rate)
    faltung("kernel --ir h.wav --second h.wav --extend-tail --decay-low 400 --decay-high 10 --direct 6 --late mute "
            "--smooth-tone 1/24 --flatten 100 --bass 9 --mid 9 --treble 9 -o k.wav")
    assert np.isfinite(read("k.wav")).all() and read("k.wav").any()


def test_the_plot_marks_the_onset_the_early_part_and_the_noise_floor():
    write("h.wav", np.pad(decay(3, 1), ((4800, 0), (0, 0))) + decay(3.1, np.inf, seed=1) / 300)
    info = json.loads(faltung("info h.wav --json --plot p.svg").stdout)
    drawing = ElementTree.parse("p.svg")
    marks = {element.get("id"): element for element in drawing.iter() if element.get("id")}
    seconds = [(float(marks["early"].get(key)) - left) / 800 * 3.1 for key, left in [("x", 72), ("width", 0)]]

    assert float(marks["onset"].get("x1")) == pytest.approx(72 + 800 * info["onset_frame"] / RATE / 3.1, abs=0.2)
    assert seconds == pytest.approx([0.1025, 0.0775], abs=0.002)
    assert "noise-floor" in marks and len(marks["decay-map"]) > 5


@pytest.mark.parametrize("flags", ["--min-phase", "--smooth-tone 1/3"])
def test_a_path_of_a_wide_set_gets_the_taps_that_it_gets_alone(flags):
    paths = noise(2048, 6) * np.exp(-np.arange(2048) / 300)[:, None] * [1, 0, 1, 1, 1, 1e-3]
    write("wide.wav", paths)
    faltung(f"kernel --ir wide.wav {flags} --normalize none -o all.wav")
    wide = read("all.wav")
    assert not wide[:, 1].any()

    for path in (0, 5):
        faltung(f"kernel --ir wide.wav --ir-channels {path + 1} {flags} --normalize none --force -o one.wav")
        alone = read("one.wav")[:, 0]
        assert error_db(wide[:, path], np.pad(alone, (0, len(wide) - len(alone)))) < -80
