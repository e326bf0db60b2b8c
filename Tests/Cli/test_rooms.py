"""The room with a size, against the image method and the theory of a diffuse field."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import signal, special

from acoustics import correlation, decay_time, decibels, echo_density, in_band, kernel, mid_time
from support import error_db, faltung, noise, read, refused, write, write_marked

C = 343
ROOM = "--room 0.6s --size 6x4x3"
HALL = "--room 2s --size 42x22x17"


def place(point):
    return ",".join(map(str, point))


def image_method(size, source, mic, rt60, rate, frames):
    """Allen and Berkley, with Eyring's walls and a long sinc."""
    size, source, mic = map(np.array, (size, source, mic))
    surface = 2 * (size @ np.roll(size, 1))
    beta = np.exp(-12 * np.log(10) * size.prod() / (C * surface * rt60))
    taps, time = np.zeros(frames), np.arange(frames)

    for mirrored in itertools.product((0, 1), repeat=3):
        for cell in itertools.product(*(range(-n, n + 1) for n in (frames * C / rate / size / 2 + 2).astype(int))):
            distance = np.linalg.norm((1 - 2 * np.array(mirrored)) * source + 2 * np.array(cell) * size - mic)

            if (delay := distance / C * rate) < frames:
                order = np.sum(abs(np.array(cell) - mirrored) + abs(np.array(cell)))
                taps += beta ** order / distance * np.sinc(time - delay) * np.exp(-((time - delay) / 20) ** 2)

    return taps


@pytest.mark.parametrize("size, source, mic, rt60, rate", [((6, 4, 3), (4.2, 2.9, 1.6), (1.7, 1.1, 1.2), 0.5, 16000),
                                                           ((9, 3.5, 5), (1, 3, 4), (7.3, 0.4, 1), 0.25, 44100),
                                                           ((30, 18, 9), (20, 4, 2), (8, 9.5, 1.5), 2, 48000)])
def test_the_early_part_is_the_image_method(size, source, mic, rt60, rate):
    taps = kernel(f"--room {rt60} --size {'x'.join(map(str, size))} --source-at {place(source)} --mic-at {place(mic)} "
                  "--mics omni --scatter 0 --damping 0 --flight-time", rate)[:, 0]
    end = int((np.linalg.norm(np.subtract(source, mic)) / C + 0.03) * rate)
    expected = image_method(size, source, mic, rt60, rate, end + 100)
    low_pass = signal.butter(12, 5000, fs=rate, output="sos")
    assert error_db(*(signal.sosfilt(low_pass, each[:end]) for each in (taps, expected))) < -50


def test_random_rooms_have_the_time_that_was_asked():
    rng, misses = np.random.default_rng(1), []

    for seed in range(100):
        size, rt60 = rng.uniform(3, 10, 3), rng.uniform(0.2, 0.8)
        source, mic = rng.uniform(0.15, 0.85, (2, 3)) * size
        places = f"--source-at {place(source)} --mic-at {place(mic)}" if seed % 2 else ""
        taps = kernel(f"--room {rt60} --size {'x'.join(map(str, size))} {places} --mics omni --seed {seed}", 16000)
        misses.append(abs(mid_time(taps, 16000) / rt60 - 1))

    print(f"{np.mean(np.array(misses) < 0.1):.0%} within 10%, {np.mean(np.array(misses) < 0.05):.0%} within 5%")
    assert np.percentile(misses, 95) < 0.1


@pytest.mark.parametrize("rt60, size", [(0.15, "2x1.6x2.2"), (1.1, "26x2x2.7"), (2, "42x22x17"), (10, "120x40x35")])
def test_the_time_holds_from_a_booth_to_a_cathedral(rt60, size):
    assert mid_time(kernel(f"--room {rt60} --size {size}", 16000), 16000) == pytest.approx(rt60, rel=0.1)


def test_damping_shortens_the_highs():
    times = {damping: [decay_time(kernel(f"{HALL} --damping {damping}"), 48000, center, -35)
                       for center in (250, 1000, 4000, 8000)] for damping in (0, 50)}
    assert times[0] == pytest.approx([2] * 4, rel=0.06) and 0.6 < times[50][2] / times[50][1] < 0.8


def tail_coherence(taps, rate):
    """Between all channels, in bands of 250 Hz up to 4 kHz, once the decay is taken out."""
    tail = taps[int(0.3 * rate):int(4.3 * rate)]
    tail = tail * 10 ** (3 * np.arange(len(tail)) / rate / 4)[:, None]
    spectra = np.fft.rfft(tail, axis=0)[:16000].reshape(16, 1000, -1)
    products = np.einsum("bki,bkj->bij", spectra, spectra.conj())
    powers = np.einsum("bii->bi", products).real
    return products / np.sqrt(powers[:, :, None] * powers[:, None, :]), powers


def diffuse_coherence(offsets, axes):
    """The integral over all directions, for first-order microphones. An axis of None is an omni."""
    height, turn = np.meshgrid(*np.polynomial.legendre.leggauss(90)[:1], np.arange(120) * np.pi / 60)
    weights = np.broadcast_to(np.polynomial.legendre.leggauss(90)[1], height.shape).ravel()
    radius = np.sqrt(1 - height ** 2)
    directions = np.stack([radius * np.cos(turn), radius * np.sin(turn), height], axis=-1).reshape(-1, 3)
    gains = np.stack([np.ones(len(directions)) if axis is None else
                      (1 + directions @ [np.cos(np.radians(axis)), np.sin(np.radians(axis)), 0]) / 2 for axis in axes])
    hertz = (np.arange(16 * 5) + 0.5) * 50
    heard = gains * np.exp(2j * np.pi * hertz[:, None, None] * (np.array(offsets) @ directions.T) / C)
    products = np.einsum("fid,fjd,d->fij", heard, heard.conj(), weights).reshape(16, 5, len(axes), -1).mean(axis=1)
    powers = np.einsum("bii->bi", products).real
    return products / np.sqrt(powers[:, :, None] * powers[:, None, :])


@pytest.mark.parametrize("flags, offsets, axes", [
    ("--mics omni --mic-at 5,4,2 --mic-at 5.05,4,2 --mic-at 5,4.2,2.1", [(0, 0, 0), (0.05, 0, 0), (0, 0.2, 0.1)],
     [None] * 3),
    ("--mics xy", [(0, 0, 0)] * 2, [45, -45]), ("--mics ortf", [(0, 0.085, 0), (0, -0.085, 0)], [55, -55]),
    ("--mics spaced", [(0, 0.3, 0), (0, -0.3, 0)], [None] * 2)])
def test_the_tail_has_the_coherence_of_a_diffuse_field(flags, offsets, axes):
    measured = tail_coherence(kernel(f"--room 4s --size 14x9x6 --damping 0 {flags}", 16000), 16000)[0]
    assert abs(measured - diffuse_coherence(offsets, axes)).max() < 0.1


def test_the_ambisonic_tail_is_diffuse():
    coherence, powers = tail_coherence(kernel("--room 4s --size 14x9x6 --damping 0 --mics ambix", 16000), 16000)
    assert abs(coherence - np.eye(4)).max() < 0.1
    assert powers.sum(axis=0) / powers[:, 0].sum() == pytest.approx([1, 1 / 3, 1 / 3, 1 / 3], rel=0.05)


def test_the_direct_sound_is_encoded_by_the_spherical_harmonics():
    write("x.wav", np.eye(16)[:1])
    faltung(f"apply x.wav {ROOM} --mic-at 1,1,1 --source-at 3,2,2.5 --routing ambix --early mute --late mute "
            "--normalize none -o y.wav")
    offset = np.array([2, 1, 1.5])
    distance, azimuth = np.linalg.norm(offset), np.arctan2(1, 2)
    expected = [(-1) ** m * special.lpmv(abs(m), n, offset[2] / distance)
                * np.sqrt((2 - (m == 0)) * special.factorial(n - abs(m)) / special.factorial(n + abs(m)))
                * (np.cos(m * azimuth) if m >= 0 else np.sin(-m * azimuth)) for n in range(4) for m in range(-n, n + 1)]
    assert read("y.wav")[0] * distance == pytest.approx(np.real(expected), abs=1e-5)


@pytest.mark.parametrize("distance", [0.5, 1, 2, 4])
def test_the_direct_sound_and_its_ratio_follow_the_distance(distance):
    flags = f"--room 1.2s --size 12x9x5 --distance {distance} --mics omni --damping 0"
    whole, muted = kernel(flags)[:, 0], kernel(f"{flags} --direct mute")[:, 0]
    assert (whole - muted)[0] == pytest.approx(1 / distance) and abs(whole - muted)[1:].max() < 1e-7

    # Sabine: the reverberant energy equals the direct at the critical distance.
    critical = np.sqrt(12 * 9 * 5 * 6 * np.log(10) / (4 * np.pi * C * 1.2))
    ratio = decibels(in_band(whole - muted, 48000, 300, 8000)) - decibels(in_band(muted, 48000, 300, 8000))
    assert ratio == pytest.approx(20 * np.log10(critical / distance), abs=1.5)

    late = kernel(f"{flags} --flight-time")[:, 0]
    assert np.argmax(abs(late)) == round(distance / C * 48000)


def test_the_parts_add_up_to_the_whole():
    parts = [kernel(f"{ROOM} --early-time 30ms {flags}")
             for flags in ("--direct mute --late mute", "--direct mute --early mute")]
    rest = kernel(ROOM)

    for part in parts + [kernel(f"{ROOM} --early mute --late mute")]:
        rest[:len(part)] -= part

    assert abs(rest).max() < 1e-7 and len(parts[0]) < 1600 and not parts[1][:1300].any()


@pytest.mark.parametrize("flags", [f"{ROOM} --distance 1.2", f"{HALL} --distance 6"])
def test_a_source_on_one_side_is_early_there_and_late_on_both(flags):
    for taps in (kernel(f"{flags} --angle 70"), kernel(f"{flags} --angle -70")[:, ::-1],
                 kernel(flags, channels=2)[:, :2], kernel(flags, channels=2)[:, :1:-1]):
        early, late = decibels(taps[:480]), decibels(taps[5760:])
        assert early[0] > early[1] + 3 and abs(late[0] - late[1]) < 1.5


@pytest.mark.parametrize("flags, rt60", [("--size 5x5x5", 1), ("--size 20x3x3", 1), ("--size 6x4x3", 0.6),
                                         ("--size 30x18x12", 2)])
def test_there_is_no_flutter_and_no_step_where_the_tail_joins(flags, rt60):
    energy = 0

    for seed in range(1, 7):
        taps = kernel(f"--room {rt60} {flags} --mics omni --damping 0 --direct mute --seed {seed}")[:24000, 0]
        steady = in_band(taps, 48000, 300, 12000) * 10 ** (3 * np.arange(24000) / 48000 / rt60)
        energy = energy + np.mean(steady.reshape(-1, 1200) ** 2, axis=1)

        # A flutter is an envelope that repeats.
        envelope = np.mean(steady[2400:14400].reshape(-1, 24) ** 2, axis=1)
        repeats = signal.correlate(envelope - envelope.mean(), envelope - envelope.mean())[len(envelope) - 1:]
        assert repeats[6:].max() < 0.35 * repeats[0]

    assert np.ptp(10 * np.log10(energy[2:])) < 2.5


def test_the_echo_density_grows_as_in_real_rooms():
    """A recorded hall and a church both reach 0.85 within 60 ms, and stay near 1 from 120 ms on."""
    taps = kernel("--room 1.3s --size 22x10x11")[:, 0]
    densities = [echo_density(taps, 48000, seconds) for seconds in (0, 0.06, 0.12, 0.2, 0.4)]
    assert densities[0] < 0.4 and densities[1] > 0.75 and densities[2:] == pytest.approx([1] * 3, abs=0.12)


@pytest.mark.parametrize("source", [ROOM, "--plate 0.4s", "--spring 0.4s"])
@pytest.mark.parametrize("channels, mask, lfe", [(4, 0x33, None), (6, 0x3f, 3), (8, 0x63f, 3), (12, 0x2d63f, 3),
                                                 (5, 0, None), (24, 0, None)])
def test_every_speaker_reverberates_and_lfe_stays_dry(source, channels, mask, lfe):
    x = write_marked("x.wav", noise(8000, channels), mask)
    assert faltung(f"apply x.wav {source} -q -o y.wav").stderr == ""
    y = read("y.wav")
    wet = [channel for channel in range(channels) if channel != lfe]
    assert y.shape[1] == channels and np.ptp(decibels(y[9000:, wet])) < 5

    if lfe:
        assert error_db(y[:, lfe], np.pad(x[:, lfe], (0, len(y) - len(x)))) < -120


def test_b_format_stays_b_format():
    write_marked("x.amb", np.eye(4)[:1] * 0.5 ** 0.5, b_format=True)
    faltung(f"apply x.amb {ROOM} --distance 1 --angle 60 --normalize none -o y.wav")
    assert read("y.wav")[0] == pytest.approx([0.5 ** 0.5, 0.5, 0.75 ** 0.5, 0], abs=1e-3)


@pytest.mark.parametrize("flags, parts", [("--distance 7", ["up to 6m fits"]), ("--distance 5 --angle 90", ["4m fits"]),
                                          ("--mic-at 5,2,1 --distance 2", ["up to 1m fits"]),
                                          ("--source-at 7,2,1", ["--source-at 7,2,1", "0,0,0 to 6,4,3"]),
                                          ("--mic-at 1,2,3.5", ["--mic-at", "0,0,0 to 6,4,3"]),
                                          ("--mic-at 1,1,1 --source-at 1,1,1", ["at the microphone"]),
                                          ("--mic-at 6,2,1", ["a wall", "--angle", "--source-at"]),
                                          ("--mic-at 1,1,1 --mic-at 2,1,1", ["--mics omni"]),
                                          ("--mic-at 1,2", ["three lengths"]), ("--source-at 1,-1,1", ["0m to 500m"]),
                                          ("--mic-at 1,nan,1", ["a length"]), ("--plate 1", ["give one of them"])])
def test_impossible_geometry_is_refused_with_what_would_fit(flags, parts):
    refused(f"kernel {ROOM} {flags} -o k.wav", 2, *parts)


@pytest.mark.parametrize("flags", ["--distance 6", "--mic-at 0,0,0 --source-at 6,4,3", "--mic-at 5.9,2,1",
                                   "--distance 1cm", "--scatter 100", "--damping 100 --decay 5%"])
def test_the_edges_of_the_room_work(flags):
    assert np.isfinite(kernel(f"{ROOM} {flags}", channels=2)).all()


def test_a_microphone_of_a_pair_stops_at_the_wall():
    pair = kernel(f"{ROOM} --mics spaced --mic-at 1,0.1,1 --source-at 1,3,1 --flight-time --late mute")
    onsets = np.argmax(abs(pair) > 0.4 * abs(pair).max(axis=0), axis=0)
    assert onsets == pytest.approx(np.array([2.6, 3]) / C * 48000, abs=2)


def test_a_size_alone_asks_for_a_time():
    refused("kernel --size 5x4x3 -o k.wav", 2, "--size needs", "--room")


def test_flags_over_a_preset_change_only_what_they_name():
    shorter = kernel("--preset studio --room 0.3s")
    faltung("kernel --preset studio --room 0.3s --mics omni --mic-at 1,1,1 --mic-at 2m,1,1 --save-preset p.json")
    saved = json.loads(Path("p.json").read_text())
    assert (saved["version"], saved["size"], saved["room"]) == (4, "9x6.5x4", "300ms")
    assert mid_time(shorter, 48000) == pytest.approx(0.3, rel=0.1)
    assert kernel("--preset p.json").shape[1] == 2 and kernel("--preset p.json --mic-at 3,3,1").shape[1] == 1

    write("h.wav", np.pad([1.0], (0, 500)))
    assert kernel("--preset studio --ir h.wav --low-cut off")[0, 0] == 1
    assert "--distance has no effect" in faltung("kernel --room 1s --distance 2 -o noise.wav").stderr
    assert np.array_equal(kernel(f"{ROOM} --ir-channels 2"), kernel(ROOM)[:, 1:])
    assert abs(correlation(kernel(f"{ROOM} --seed 2")[5000:], kernel(ROOM)[5000:])) < 0.15
