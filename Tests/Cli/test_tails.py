"""--tail wrap and --tail -60dB, against their definitions."""

import struct
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import (chunk, chunks_of, error_db, faltung, json_lines, noise, pcm16, read, refused, shell, wav_bytes,
                     write)


def response(frames, channels=2, rt60_frames=None):
    return noise(frames, channels, 1) * 10 ** (-3 * np.arange(frames) / (rt60_frames or frames))[:, None] / 8


def folded(full, frames, first=0):
    """`first` is the time of its first frame."""
    result = np.zeros((frames, full.shape[1]))
    np.add.at(result, (np.arange(len(full)) + first) % frames, full)
    return result


@pytest.mark.parametrize("frames, taps", [(1, 3000), (7001, 50000), (200000, 30000), (100, 1)])
@pytest.mark.parametrize("mix, predelay, align", [(100, 0, 0), (40, 0, 0), (40, 9000, 0), (40, 50, 0.4), (100, 0, 1)])
def test_a_wrapped_tail_is_the_steady_state_of_the_loop(frames, taps, mix, predelay, align):
    x, h = write("x.wav", noise(frames, 2)), write("h.wav", response(taps), subtype="DOUBLE")
    zero = round(align * (taps - 1))
    faltung(f"apply x.wav --ir h.wav --normalize none --tail wrap --mix {mix} --predelay {predelay} --align {zero} "
            f"{'--precision double' if frames == 1 else ''} -o y.wav")
    wet = folded(signal.fftconvolve(x, h, axes=0), frames, predelay - zero)
    assert error_db(read("y.wav"), mix / 100 * wet + (1 - mix / 100) * x) < -120


@pytest.mark.parametrize("kernel", ["--preset hall", "--ir h.wav --align peak --mix 50 --width 130", "--gaussian 5ms",
                                    "--gaussian 40 --predelay 100"])
def test_a_loop_equals_the_middle_of_many_repeats_from_a_pipe_too(kernel):
    x = write("x.wav", noise(20000))
    write("many.wav", np.tile(x, (14, 1)))
    write("h.wav", response(40000), 44100)
    faltung(f"apply many.wav {kernel} --tail cut -o steady.wav")
    shell(f"cat x.wav | faltung apply - {kernel} --tail wrap -o - > y.wav")
    assert error_db(read("y.wav"), read("steady.wav")[240000:260000]) < -120


def test_a_loop_keeps_its_points_and_its_tempo():
    kept = {b"smpl": struct.pack("<15I", 0, 0, 20833, 60, 0, 0, 0, 1, 0, 1, 0, 0, 23999, 0, 0),
            b"acid": struct.pack("<IHHfIHHf", 0, 60, 0x8000, 0, 1, 4, 4, 120)}
    Path("x.wav").write_bytes(wav_bytes(pcm16(noise(24000)), after=b"".join(chunk(*item) for item in kept.items())))
    assert "warning" not in faltung("apply x.wav --preset hall --tail wrap --level -20LUFS -o y.wav").stderr
    assert len(read("y.wav")) == 24000 and kept.items() <= chunks_of("y.wav").items()


@pytest.mark.parametrize("frames, level", [(5000, -60), (5000, -25), (1200000, -40)])
def test_a_tail_is_kept_until_it_stays_below_the_peak(frames, level):
    write("x.wav", noise(frames, 2) * np.linspace(0.1, 1, frames)[:, None])
    h = response(96000, 2, 48000)
    h[30000:30100] += noise(100, 2, 2) / 20  # an echo, long after it first got that low
    write("h.wav", h)
    faltung("apply x.wav --ir h.wav -o whole.wav")
    line, = json_lines(faltung(f"apply x.wav --ir h.wav --tail {level}dB --json -o y.wav"))
    whole, cut = read("whole.wav"), read("y.wav")
    quiet = np.flatnonzero(abs(whole).max(axis=1) > abs(whole).max() * 10 ** (level / 20))[-1] + 1

    assert quiet > frames + 25000 and line["frames"] == len(cut) == quiet + 960
    assert np.array_equal(cut[:quiet], whole[:quiet])
    fade = np.sin(np.pi / 2 * np.arange(960, 0, -1) / 961) ** 2
    assert error_db(cut[quiet:], whole[quiet:quiet + 960] * fade[:, None]) < -130


@pytest.mark.parametrize("x", [np.eye(100000, 1) / 2, np.zeros((3000, 1)), np.zeros((0, 1))])
def test_a_trimmed_output_is_never_shorter_than_its_input(x):
    write("x.wav", x)
    shell("cat x.wav | faltung apply - --room 0.5 --tail -60dB -o - > y.wav")
    assert len(read("y.wav")) == len(x)


def test_a_tail_that_makes_no_sense_is_refused():
    write("x.wav", noise(100))

    for value in ["60dB", "0", "nandB", "loop"]:
        refused(f"apply x.wav --room 1 --tail {value} -o y.wav", 2, "--tail", "-60dB")

    refused("apply x.wav --gaussian 3 --edge nearest --tail wrap -o y.wav", 2, "--edge")
