"""Real recordings and responses, and odd files from the wild."""

import json

import numpy as np
import pytest
import soundfile
from scipy import signal

from support import SAME, error_db, faltung, read, refused, shell


def test_a_guitar_in_a_hall(data):
    faltung(f"apply {data}/dry/guitar.wav --ir {data}/responses/hall-stereo-44k.wav --mix 30% -o hall.wav")
    faltung(f"kernel --ir {data}/responses/hall-stereo-44k.wav --rate 48000 -o k.wav")
    x, y = read(data / "dry/guitar.wav"), read("hall.wav")
    expected = 0.3 * signal.fftconvolve(x, read("k.wav"))
    expected[:len(x)] += 0.7 * x
    assert abs(y).max() < 1 and abs(y - expected).max() < 1.6 / 32768


@pytest.mark.parametrize("name", ["cabinet-44k", "hall-stereo-44k", "true-stereo-44k", "woofer-fir-48k"])
@pytest.mark.parametrize("rate", [44100, 48000, 192000])
def test_real_responses_keep_their_magnitude(data, name, rate):
    faltung(f"kernel --ir {data}/responses/{name}.wav --normalize none --rate {rate} -o k.wav")

    def levels(path):
        taps, own = soundfile.read(str(path), always_2d=True)
        return 20 * np.log10(abs(np.fft.rfft(taps, 8 * own, axis=0))[160:144000])

    before, after = levels(data / f"responses/{name}.wav"), levels("k.wav")
    assert abs(after - before)[before > before.max(axis=0) - 40].max() < 0.1


@pytest.mark.parametrize("name", ["cabinet-44k.wav", "church-b-format-44k.wav", "hall-stereo-44k.wav",
                                  "simulated-hall-ll.flac", "hesuvi-48k.wav"])
def test_a_direct_sound_and_a_curved_decay_are_taken_for_neither_fade_nor_noise(data, name):
    taps, rate = soundfile.read(str(data / "responses" / name), always_2d=True)
    onset = np.argmax(abs(taps).max(axis=1) > 0.1 * abs(taps).max())
    energy = (taps[onset:] ** 2).sum(axis=1)
    left = np.cumsum((energy - energy[-len(energy) // 4:].mean())[::-1])[::-1]  # less the noise, as Chu proposed
    frames = np.arange(*(np.argmax(left < left[0] * 10 ** level) for level in (-0.5, -3.5)))
    t30 = -6 / np.polyfit(frames / rate, np.log10(left[frames]), 1)[0]
    info = json.loads(faltung(f"info {data}/responses/{name} --json").stdout)
    assert (info["onset_frame"], info["rt60_s"]) == (onset, pytest.approx(t30, rel=0.06))
    assert "warning" not in faltung(f"kernel --ir {data}/responses/{name} --decay 80% --rate 48k -o k.wav").stderr


def test_b_format_and_coefficient_text(data):
    assert "b-format" in faltung(f"apply {data}/dry/voice.wav --ir {data}/responses/church-b-format-44k.wav "
                                 "--routing b-format -o y.wav").stderr
    assert read("y.wav").shape[1] == 2
    faltung(f"kernel --ir {data}/responses/crosstalk-fir.txt -o k.txt")
    assert np.array_equal(np.loadtxt("k.txt"), np.loadtxt(data / "responses/crosstalk-fir.txt"))


@pytest.mark.parametrize("name", ["rf64.wav", "unsigned-8-bit.wav", "no-length.flac"])
def test_odd_files_are_processed_whole(data, name):
    assert "warning" not in faltung(f"apply {data}/formats/{name} {SAME} -o y.wav").stderr
    shell(f"ffmpeg -v error -i {data}/formats/{name} -c:a pcm_f64le expected.wav")
    assert error_db(read("y.wav"), read("expected.wav")) < -140


def test_damaged_files(data):
    assert "cut short" in faltung(f"apply {data}/formats/cut-short.wav {SAME} -o a.wav").stderr
    faltung(f"apply {data}/formats/24-bits-in-4-bytes.wav {SAME} -o b.wav")
    faltung(f"apply {data}/formats/no-frames.aiff --room 1 -o c.wav")
    assert (len(read("a.wav")), len(read("c.wav"))) == (236, 0)
    assert list(read("b.wav").flatten() * 2 ** 23) == [-96, 23052, 8388607, -8360672]

    refused(f"apply a.wav --ir {data}/formats/no-frames.aiff -o y.wav", 1, "no-frames.aiff", "no frames")
    refused(f"apply {data}/formats/channels-change.flac {SAME} -o y.wav", 1, "frame ")
    refused(f"apply {data}/formats/nan-and-inf.aifc {SAME} -o y.wav", 1, "frame 8")
    refused(f"apply {data}/formats/12-bit.flac {SAME} -o y.wav", 1, "12-bit FLAC", "ffmpeg -i")
