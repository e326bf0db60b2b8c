"""What lies at the arithmetic's floor is silence, and no level is set by samples that are not the output's."""

import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import ENVIRONMENT, faltung, noise, posix_only, read, write


def room(seed=1):
    return noise(9000, seed=seed) * np.exp(-np.arange(9000) / 900)[:, None]


@pytest.mark.parametrize("level", ["-23LUFS", "-1dBTP", "input"])
@pytest.mark.parametrize("flags", ["", "--precision double", "--bits 16"])
def test_a_sound_that_was_cut_away_is_not_raised(level, flags):
    write("x.wav", noise(14400))
    said = faltung(f"apply x.wav --room 1s --predelay 400ms --tail cut --level {level} {flags} -q -o y.wav").stderr
    assert "rounding noise" in said and not read("y.wav").any()


@pytest.mark.parametrize("flags", ["", "--normalize none"])
def test_a_quiet_sound_is_still_raised(flags):
    write("x.wav", noise(48000) * 0.02)
    write("h.wav", room() * 1e-7)
    assert faltung(f"apply x.wav --ir h.wav {flags} --level input -q -o y.wav").stderr == ""
    assert np.sum(read("y.wav") ** 2) == pytest.approx(np.sum(read("x.wav") ** 2), rel=1e-3)


@pytest.mark.parametrize("gain", [-1, -0.3])
@pytest.mark.parametrize("flags", ["", "--normalize peak", "--normalize none --level -23LUFS", "--min-phase --bass 40"])
def test_a_blend_that_cancels_is_silent(gain, flags):
    write("x.wav", noise(24000))
    write("b.wav", gain * write("a.wav", room()))
    said = faltung(f"apply x.wav --ir a.wav --second b.wav --no-line-up {flags} -q -o y.wav").stderr
    assert "cancels with --second" in said and not read("y.wav").any()
    assert "cancels" in faltung("info --ir a.wav --second b.wav --no-line-up --plot p.svg").stderr


def test_a_blend_that_nearly_cancels_is_its_difference():
    write("b.wav", 0.001 * room(2) - write("a.wav", room()))
    assert faltung("kernel --ir a.wav --second b.wav --no-line-up -q -o k.wav").stderr == ""
    assert abs(read("k.wav")).max() > 0.01


def test_what_a_step_leaves_of_silence_is_not_raised():
    write("a.wav", np.pad([0.5, 1.0], (50, 5000)))
    said = faltung("kernel --ir a.wav --min-phase --direct mute -q -o k.wav").stderr
    assert "rounding noise" in said and not read("k.wav").any()


def test_normalizing_an_ir_that_is_hardly_audible_warns_of_its_gain():
    taps = signal.firwin(255, 21000, fs=48000, pass_zero=False, window=("kaiser", 12))
    taps[127] += 0.002
    write("h.wav", taps)
    said = faltung("kernel --ir h.wav -q -o k.wav").stderr
    gain = 20 * np.log10(abs(np.fft.rfft(read("k.wav")[:, 0], 48000)).max())
    assert gain > 50 and f"{gain:+.0f} dB" in said and "--normalize peak" in said
    assert faltung("kernel --ir h.wav --normalize peak -q -o peak.wav").stderr == ""


@posix_only
@pytest.mark.parametrize("flags", ["--level -23LUFS", "--gain 20dB"])
def test_an_input_that_changes_between_two_passes_is_an_error(flags):
    """The start of the file is rewritten without pause, so that no two passes read the same."""
    write("x.wav", noise(4000000) / 8, subtype="PCM_16")
    words = f"faltung apply x.wav --room 2s {flags} --jobs 1 -q -o y.wav".split()
    loud = noise(20000, seed=1)

    with open("x.wav", "r+b", buffering=0) as file, \
            subprocess.Popen(words, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True) as run:
        while run.poll() is None:
            file.seek(100044)
            file.write((loud * (40000 + time.monotonic() * 9973 % 80000)).astype("<i2").tobytes())

        assert run.returncode == 1 and "x.wav: it changed while it was being read" in run.stderr.read()

    assert not Path("y.wav").exists()
