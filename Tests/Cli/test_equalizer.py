"""--eq, and the filters that need no IR."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import error_db, faltung, noise, read, refused, shell, write

AUTO_EQ = """Preamp: -6.3 dB
Filter 1: ON LSC Fc 105 Hz Gain 5.5 dB Q 0.70
Filter 2: ON PK Fc 24 Hz Gain -2.7 dB Q 4.55
Filter\u00a03: ON PK\u00a0Fc\u00a03125 Hz Gain 6.1 dB Q 2.2
Filter 4: OFF PK Fc 500 Hz Gain 9 dB Q 1
Filter 5: ON HSC Fc 7000 Hz Gain -4.0 dB Q 0.70
"""
AS_SOX = "gain -6.3 bass 5.5 105 0.7q equalizer 24 4.55q -2.7 equalizer 3125 2.2q 6.1 treble -4 7000 0.7q"


def response_db(taps, rate, hertz):
    size = 1 << 21
    return np.interp(hertz, np.fft.rfftfreq(size, 1 / rate), 20 * np.log10(np.abs(np.fft.rfft(taps, size)) + 1e-30))


def kernel(flags):
    assert "warning" not in faltung(f"kernel {flags} --bits double -o kernel.wav --force").stderr
    return read("kernel.wav")


def through_sox(effects, rate):
    click = np.zeros((2 * rate, 1))
    click[0] = 0.25
    write("click.wav", click, rate, "DOUBLE")
    shell(f"sox click.wav sox.wav {effects}")
    return 4 * read("sox.wav")[:, 0]


@pytest.mark.parametrize("rate", [16000, 44100, 48000, 192000])
def test_the_settings_of_autoeq_are_the_biquads_of_sox_at_each_rate(rate):
    Path("eq.txt").write_text(AUTO_EQ)
    hertz = np.geomspace(10, 0.499 * rate, 500)
    ours = response_db(kernel(f"--eq eq.txt --rate {rate}")[:, 0], rate, hertz)
    assert np.abs(ours - response_db(through_sox(AS_SOX, rate), rate, hertz)).max() < 0.01


@pytest.mark.parametrize("line, effect", [
    ("LP Fc 2000 Hz", "lowpass 2000"), ("HP Fc 80 Hz", "highpass 80"), ("LPQ Fc 900 Hz Q 2", "lowpass 900 2q"),
    ("HPQ Fc 90,5 Hz Q 1,5", "highpass 90.5 1.5q"), ("NO Fc 1000 Hz", "bandreject 1000 30q"),
    ("BP Fc 700 Hz Q 3", "bandpass 700 3q"), ("AP Fc 700 Hz Q 0.7", "allpass 700 0.7q"),
    ("PK Fc 5000 Hz Gain 4 dB BW Oct 1.5", "equalizer 5000 1.5o 4"), ("LS Fc 300 Hz Gain 5 dB", "bass 5 300 0.9s"),
    ("HS Fc 3000 Hz Gain -5 dB", "treble -5 3000 0.9s"), ("LSC 6 dB Fc 300 Hz Gain 5 dB", "bass 5 300 0.5s"),
    ("LS 12dB Fc 100 Hz Gain 8 dB", f"bass 8 {100 * 10 ** 0.1} 1s"),
    ("PK Fc 1.250 Hz Gain 3 dB Q 1", "equalizer 1250 1q 3")])
def test_each_filter_of_equalizer_apo_is_that_of_sox(line, effect):
    Path("eq.txt").write_text(f"# A test\r\nFilter: ON {line}  # one filter\r\nFilter 2: ON None\r\n", "utf-16")
    taps, expected = kernel("--eq eq.txt")[:, 0], through_sox(effect, 48000)
    assert error_db(np.pad(taps, (0, 96000))[:96000], expected) < -90


HERTZ = np.geomspace(20, 20000, 120).round(2)
LEVELS = (6 * np.sin(2.5 * np.log2(HERTZ)) - 0.4 * np.log2(HERTZ)).round(2)
ROWS = list(zip(HERTZ, LEVELS))


@pytest.mark.parametrize("text, flags", [
    ("GraphicEQ: " + "; ".join(f"{f} {g}" for f, g in ROWS), ""),
    ("".join(f"{f}\t{g}\n" for f, g in ROWS), "--rate 44100"),
    ("* Measured\n* Freq(Hz) SPL(dB) Phase(degrees)\n" + "".join(f"{f} {g} 12.5\n" for f, g in ROWS), "--rate 96000"),
    ("Hz;dB\n" + "".join(f"{f};{g}\n" for f, g in ROWS[::-1]).replace(".", ","), ""),
    ("frequency,raw,error,equalization\n" + "".join(f"{f},1,2,{g}\n" for f, g in ROWS), "--column equalization")],
    ids=["graphic", "frd", "rew", "falling", "autoeq"])
def test_a_curve_is_followed_with_minimum_phase(text, flags):
    Path("curve.txt").write_text(text)
    taps = kernel(f"--eq curve.txt {flags}")[:, 0]
    rate = int(flags.split()[1]) if "rate" in flags else 48000
    hertz = np.geomspace(20, 0.499 * rate, 2000)
    assert np.abs(response_db(taps, rate, hertz) - np.interp(np.log(hertz), np.log(HERTZ), LEVELS)).max() < 0.3

    # Only with minimum phase is the first tap the geometric mean of the magnitudes.
    assert np.log(taps[0]) == pytest.approx(np.log(np.abs(np.fft.fft(taps, 1 << 20))).mean(), abs=1e-3)


@pytest.mark.parametrize("source", ["--ir ir.wav", "--room 0.3s", "--gaussian 3"])
def test_it_keeps_its_level_and_is_convolved_with_the_rest(source):
    Path("eq.txt").write_text(AUTO_EQ)
    write("ir.wav", noise(500, 2), 44100)
    expected = signal.fftconvolve(kernel(f"{source} --rate 48000"), kernel("--eq eq.txt"), axes=0)
    assert error_db(kernel(f"{source} --eq eq.txt --rate 48000"), expected) < -200


def test_channels_have_filters_of_their_own():
    Path("eq.txt").write_text("Preamp: -6 dB\nChannel: L\nPreamp: 2 dB\nChannel: 2\nPreamp: 3 dB\nChannel: all\n"
                              "Preamp: 1 dB\n")
    x = write("in.wav", noise(1000, 6))
    write("ir.wav", np.array([[0.5]]))

    for flags, gain in [("", 1), ("--ir ir.wav --normalize none", 0.5)]:
        faltung(f"apply in.wav --eq eq.txt {flags} -o out.wav --force")
        assert error_db(read("out.wav"), gain * x * 10 ** (np.array([-3, -2, -5, -5, -5, -5]) / 20)) < -120

    write("mono.wav", noise(1000))
    refused("apply mono.wav --eq eq.txt -o x.wav", 1, "eq.txt", "2 channels")


def test_a_telephone_needs_only_the_cuts_and_a_mask_alone_ignores_them():
    x = write("in.wav", noise(5000))
    assert "warning" not in faltung("apply in.wav --low-cut 300Hz --high-cut 3.4kHz --tail cut -o out.wav").stderr
    sections = [signal.butter(2, hertz, kind, fs=48000, output="sos") for hertz, kind in [(300, "hp"), (3400, "lp")]]
    assert error_db(read("out.wav"), signal.sosfilt(np.vstack(sections), x, axis=0)) < -120

    assert "has no effect" in faltung("apply in.wav --gaussian 2 --low-cut 300Hz -o cut.wav").stderr
    faltung("apply in.wav --gaussian 2 -o plain.wav")
    assert np.array_equal(read("cut.wav"), read("plain.wav"))


def test_a_preset_names_the_file_and_the_file_is_safe():
    Path("eq.txt").write_text(AUTO_EQ)
    Path("presets").mkdir()
    faltung("kernel --eq eq.txt --save-preset presets/p.json")
    assert json.loads(Path("presets/p.json").read_text())["eq"] == "../eq.txt"
    assert np.array_equal(kernel("--preset presets/p.json"), kernel("--eq eq.txt"))
    refused("kernel --eq eq.txt -o eq.txt --force", 2, "written over")
    assert "changes the filter" in faltung("kernel --eq eq.txt --taps 128 -o short.wav").stderr


@pytest.mark.parametrize("text, parts", [
    ("Preamp: 0 dB\nConvolution: left.wav\n", ["line 2", "Convolution", "--ir"]),
    ("Preamp: 0 dB\nInclude: eq.txt\n", ["line 2", "Include", "copy that file's lines"]),
    ("Preamp: 0 dB\nDelay: 5 ms\n", ["line 2", "Delay"]),
    ("Filter: ON IIR Order 1 Coefficients 1 0 1 0\n", ["line 1", "iir"]),
    ("Filter 1: ON PK Fc 100 Hz Gain 3 dB\n", ["no Q"]),
    ("Filter 1: ON PK Fc 1O0 Hz Gain 3 dB Q 1\n", ["frequency"]),
    ("Preamp: 0 dB\nFiltr 1: ON PK Fc 100 Hz Gain 3 dB Q 1\n", ["line 2"]),
    ("Preamp: 0 dB\n- Preamp: -3 dB\n", ["line 2"]),
    ("Preamp: 0 dB\nChannel: SUB\n", ["sub"]),
    ("20 75\n200 80\n2000 78\n", ["+80 dB", "faltung match"]),
    ("frequency,raw,error,target\n20,1,2,3\n200,1,2,3\n", ["--column", "target"]),
    ("Fc,Gain,Q\n100,3,1\n900,-2,2\n", ["table of filters"]),
    ("0.5\n0.25\n0.125\n", ["--ir"])])
def test_what_cannot_be_followed_is_refused_by_name(text, parts):
    Path("eq.txt").write_text(text)
    refused("kernel --eq eq.txt -o out.wav", 1, "eq.txt", *parts)


def test_as_an_ir_they_point_to_eq_and_a_band_past_nyquist_gets_a_warning():
    for text in [AUTO_EQ, "Freq dB\n20 1\n200 2\n2000 3\n", "20 6\n100 3\n1000 0\n20000 -4\n"]:
        Path("eq.txt").write_text(text)
        refused("kernel --ir eq.txt -o out.wav", 1, "--eq")

    Path("eq.txt").write_text(AUTO_EQ)
    assert "7000 Hz is left out" in faltung("kernel --eq eq.txt --rate 8000 -o out.wav").stderr
