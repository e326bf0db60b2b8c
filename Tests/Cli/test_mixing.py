"""Wet, keep-dry, ducking, the fade-out, and a decay given as a time."""

import struct
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from acoustics import mid_time
from support import chunk, error_db, faltung, noise, read, refused, wav_bytes, write, write_marked

RATE = 48000
DUCK = "--room 0.3s --duck 12dB"


def tone(hertz, peak_db, seconds):
    return 10 ** (peak_db / 20) * np.sin(2 * np.pi * hertz * np.arange(int(seconds * RATE)) / RATE)[:, None]


def bursts(frames, channels=2):
    """Noise that goes between loud and faint, and through the knee."""
    return noise(frames, channels) * 10 ** (-1.5 + 1.5 * np.sin(np.arange(frames) / 9000))[:, None]


def render(flags, name="in.wav"):
    assert faltung(f"apply {name} {flags} -o out.wav --force --quiet").stderr == ""
    return read("out.wav")


def gain_db_for(key, flags="--duck 12dB"):
    """The ducker's gain, read from a second channel that holds a constant too faint to count."""
    write("in.wav", np.hstack([key, np.full_like(key, 2 ** -14)]))
    write("unit.wav", np.ones((1, 1)))
    return 20 * np.log10(render(f"--ir unit.wav --normalize none {flags}")[:, 1] * 2 ** 14)


@pytest.mark.parametrize("flags, dry, wet", [("--wet -6dB", 0, 10 ** -0.3),
                                             ("--mix 25% --wet 6dB", 0.75, 10 ** 0.3 / 4),
                                             ("--keep-dry", 1, 1), ("--keep-dry --mix 25% --gain -20dB", 0.1, 0.025)])
def test_the_gains_are_those_of_the_definition(flags, dry, wet):
    samples, taps = write("in.wav", noise(5000, 2)), write("ir.wav", noise(300, 2, 1) / 8)
    expected = wet * signal.fftconvolve(samples, taps, axes=0)[100:]
    expected[:5000] += dry * samples
    assert error_db(render(f"--ir ir.wav --normalize none --align 100 {flags}"), expected) < -125


@pytest.mark.parametrize("peak_db, flags, expected", [(-36.1, "", 0), (-31, "", -6), (-25.9, "", -12), (0, "", -12),
                                                      (-21, "--duck-threshold -20dB", 0)])
def test_ducking_follows_the_level_and_has_no_ripple_on_a_bass_note(peak_db, flags, expected):
    for hertz in (27.5, 41.2, 1000):
        steady = gain_db_for(tone(hertz, peak_db, 1), f"--duck 12dB {flags}")[RATE // 4:]
        assert abs(steady.mean() - expected) < 0.01 and np.ptp(steady) < 0.001


@pytest.mark.parametrize("release", [0.2, 0.8])
def test_ducking_sets_in_without_a_click_and_lets_go_in_the_release_time(release):
    silence = np.zeros((RATE, 1))
    gain = gain_db_for(np.vstack([silence, np.ones((RATE, 1)), silence]), f"--duck 12dB --duck-release {release}s")
    assert np.abs(gain[:RATE]).max() < 1e-4 and gain[RATE + 960] < -11.8
    assert abs(gain[int(RATE * (2.046 + release / 2))] + 6) < 0.1 and gain[int(RATE * (2.09 + release))] > -0.001

    # A step in the gain, or a corner, would stand out in its second difference.
    assert np.abs(np.diff(10 ** (gain / 20), 2)).max() < 1e-4


def test_all_channels_move_together_and_the_dry_signal_is_left_alone():
    samples = write("in.wav", np.hstack([tone(300, -6, 1), np.zeros((RATE, 1))]))
    flags = "--plate 0.5s --keep-dry --tail cut"
    plain, ducked = render(flags) - samples, render(f"{flags} --duck 9dB") - samples
    assert error_db(ducked[9600:], plain[9600:] * 10 ** -0.45) < -100


def test_ducking_is_in_time_with_the_output_of_an_aligned_filter():
    write("in.wav", bursts(60000))
    write("late.wav", np.vstack([np.zeros((5000, 1)), [[1]]]))
    write("unit.wav", np.ones((1, 1)))
    assert error_db(render("--ir late.wav --align peak --duck 12"), render("--ir unit.wav --duck 12")) < -120


def test_ducking_gives_the_same_bits_for_any_number_of_jobs():
    write("in.wav", bursts(1_500_000))
    one = render(f"{DUCK} --jobs 1")
    assert np.array_equal(one, render(f"{DUCK} --jobs 3")) and error_db(one, render("--room 0.3s")) > -10


@pytest.mark.parametrize("flags", [DUCK, f"{DUCK} --duck-release 2s --keep-dry", "--gaussian 1ms --duck 12"])
def test_a_wrapped_loop_is_ducked_as_in_its_steady_state(flags):
    loop = write("in.wav", bursts(50000))
    write("repeated.wav", np.tile(loop, (5, 1)))
    assert error_db(render(f"{flags} --tail wrap"), render(flags, "repeated.wav")[150000:200000]) < -120


def test_a_loop_after_an_intro_is_ducked_as_in_its_steady_state():
    samples = bursts(80000, 1).astype("<f4")
    points = chunk(b"smpl", struct.pack("<15I", 0, 0, 20833, 60, 0, 0, 0, 1, 0, 0, 0, 30000, 79999, 0, 0))
    Path("in.wav").write_bytes(wav_bytes(samples.tobytes(), after=points, bits=32, tag=3))
    write("repeated.wav", np.tile(samples[30000:], (4, 1)))
    flags = f"{DUCK} --duck-release 1s --keep-dry"
    wrapped, steady = render(f"{flags} --tail wrap"), render(flags, "repeated.wav")
    assert error_db(wrapped[30000:], steady[150000:200000]) < -120
    assert abs((wrapped[29999] - samples[29999]) - (steady[149999] - samples[-1])).max() < 1e-6


def test_lfe_passes_a_room_whatever_the_mixing():
    samples = write_marked("in.wav", noise(20000, 6), 0x3f)
    output = render(f"{DUCK} --keep-dry --mix 40% --wet 5dB --tail cut")
    assert error_db(output[:, 3], samples[:, 3]) < -120 and error_db(output[:, 2], samples[:, 2]) > -40


@pytest.mark.parametrize("flags, fade", [("", 400), ("--reverse", 400), ("", 3000)])
def test_the_fade_out_is_half_a_cosine(flags, fade):
    taps = write("ir.wav", noise(1000, 1))[::-1 if flags else 1]
    faltung(f"kernel --ir ir.wav --normalize none {flags} --fade-out {fade} -o out.wav")
    left = np.minimum(np.arange(1000, 0, -1) / (fade + 1), 1)[:, None]
    assert error_db(read("out.wav"), taps * (1 - np.cos(np.pi * left)) / 2) < -130


@pytest.mark.parametrize("source", ["--ir ir.wav", "--ir ir.wav --stretch 150%", "--room 1s",
                                    "--plate 3s --damping 0 --stretch 80%",
                                    "--room 2s --size 12x9x5 --direct mute"])
@pytest.mark.parametrize("time, seconds", [("700ms", 0.7), ("1.4s", 1.4)])
def test_a_decay_can_be_given_as_the_time_to_reach(source, time, seconds):
    write("ir.wav", noise(2 * RATE, 2) * 10 ** (-3 * np.arange(2 * RATE) / RATE)[:, None])
    assert "warning" not in faltung(f"kernel {source} --decay {time} -o out.wav").stderr
    assert mid_time(read("out.wav"), RATE) == pytest.approx(seconds, rel=0.08)


def test_mistakes_are_named():
    write("in.wav", noise(1000))
    refused("apply in.wav --room 1s --duck -6dB -o out.wav", 2, "--duck", "0dB to")
    refused("apply in.wav --room 1s --duck 6 --duck-release 20s -o out.wav", 2, "--duck-release", "10s")
    refused("apply in.wav --room 1s --decay 2 -o out.wav", 2, "--decay", "5% to 400%")
    refused("apply in.wav --room 1s --decay 0s -o out.wav", 2, "--decay", "10ms to 100s")
    assert "200ms" in faltung("apply in.wav --room 1s --duck 6 --duck-release 200 -o a.wav").stderr
    assert "no effect without --duck" in faltung("apply in.wav --room 1s --duck-threshold -20 -o b.wav").stderr
