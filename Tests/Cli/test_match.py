"""faltung match."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile
from scipy import signal

from support import faltung, noise, read, refused, shell, write
from test_equalizer import response_db, through_sox

KNOWN = "bass 4 150 0.7q equalizer 1000 0.8q -4 treble 3 6000 0.7q"
BAND = np.geomspace(40, 16000, 600)


def centered(levels):
    return levels - levels.mean()


def test_it_recovers_an_eq_between_unrelated_noises_whatever_their_silence_level_and_rate():
    write("a.wav", noise(120 * 48000, seed=1, level=0.1))
    write("white.wav", noise(120 * 44100, 2, seed=2, level=0.02), 44100)
    shell(f"sox white.wav b.wav {KNOWN}; sox a.wav late.wav pad 20 7@50; sox b.wav quiet.flac pad 3 30")
    expected = centered(response_db(through_sox(KNOWN, 44100), 44100, BAND))

    for file, target in [("a.wav", "b.wav"), ("late.wav", "quiet.flac")]:
        assert "warning" not in faltung(f"match {file} --target {target} -o filter.wav --force").stderr
        gains = response_db(read("filter.wav")[:, 0], 48000, BAND)
        assert np.abs(gains - expected).max() < 0.5
        assert abs(gains.mean()) < 0.05


def test_the_boost_is_limited_and_the_rest_is_left_alone():
    Path("curve.frd").write_text("20 80\n300 80\n400 62\n600 62\n800 80\n1500 86\n3000 80\n20000 60\n")
    faltung("match curve.frd --target flat --band 200Hz..4kHz --max-boost 4dB --rate 44100 -o filter.txt --plot p.svg")
    taps = np.loadtxt("filter.txt")
    inside = response_db(taps, 44100, np.geomspace(200, 4000, 500))
    assert 3.7 < inside.max() <= 4 and abs(inside.mean()) < 0.05
    assert np.abs(response_db(taps, 44100, np.r_[10:150, 5200:22000])).max() < 0.1
    assert "Target" in "".join(ElementTree.parse("p.svg").getroot().itertext())

    faltung("match curve.frd --target flat --max-boost 0 --bits 24 --taps 4096 -o cuts.wav")
    gains = response_db(read("cuts.wav")[:, 0], 48000, BAND)
    assert len(read("cuts.wav")) == 4096 and gains.max() < 0.1 and gains.min() < -5


def test_a_curve_of_two_rows_is_a_tilt():
    Path("tilt.txt").write_text("20 3\n20000 -3\n")
    faltung("match tilt.txt --target flat -o filter.wav")
    assert np.abs(response_db(read("filter.wav")[:, 0], 48000, BAND) - centered(2 * np.log10(BAND))).max() < 0.15


def test_an_ir_and_equalizer_settings_have_a_tone_too():
    Path("eq.txt").write_text("Filter: ON PK Fc 1000 Hz Gain 5 dB Q 0.7\n")
    write("ir.wav", np.r_[np.zeros(70000), through_sox("equalizer 1000 0.7q 5", 48000)] / 4)
    faltung("match ir.wav --target eq.txt -o filter.wav")
    assert np.abs(response_db(read("filter.wav")[:, 0], 48000, BAND)).max() < 0.15


@pytest.mark.parametrize("file, target, sign", [("many.csv", "one.csv", -1), ("one.csv", "many.csv", 1)])
def test_column_goes_to_the_file_that_has_several_curves(file, target, sign):
    Path("many.csv").write_text("frequency,raw,error,target\n20,3,0,0\n20000,-3,0,0\n")
    Path("one.csv").write_text("frequency,dB\n20,0\n20000,0\n")
    faltung(f"match {file} --column raw --target {target} -o filter.wav")
    low, high = response_db(read("filter.wav")[:, 0], 48000, np.array([100, 10000]))
    assert low - high == pytest.approx(4 * sign, abs=0.1)


def test_it_halves_the_spread_of_a_real_room(data):
    faltung(f"deconvolve {data}/capture/recording.wav --sweep {data}/capture/sweep.wav -o room.wav")
    faltung(f"match room.wav --target {data}/targets/in-room.csv -o filter.wav")
    rate, room, taps = soundfile.info("room.wav").samplerate, read("room.wav"), read("filter.wav")
    centers = 1000 * 2 ** (np.arange(-13, 12) / 3)
    target = np.interp(centers, *np.loadtxt(data / "targets/in-room.csv", delimiter=",", skiprows=1).T)

    def spread(ir):
        power, hertz = (np.abs(np.fft.rfft(ir, 1 << 20, axis=0)) ** 2).sum(axis=1), np.fft.rfftfreq(1 << 20, 1 / rate)
        bands = [power[(hertz > f * 2 ** (-1 / 6)) & (hertz < f * 2 ** (1 / 6))].mean() for f in centers]
        return np.std(10 * np.log10(bands) - target)

    assert spread(signal.fftconvolve(room, taps, axes=0)) < spread(room) / 2
    assert response_db(taps[:, 0], rate, np.arange(5, rate / 2)).max() <= 6


@pytest.mark.parametrize("flags, status, part", [
    ("silent.wav --target flat -o x.wav", 1, "silent"), ("a.wav -o x.wav", 2, "--target"),
    ("a.wav --target flat --band 5kHz..40Hz -o x.wav", 2, "--band"),
    ("a.wav --target flat -o a.wav --force", 2, "written over")])
def test_mistakes_are_refused(flags, status, part):
    write("a.wav", noise(1000))
    write("silent.wav", np.zeros(1000))
    refused(f"match {flags}", status, part)
