"""`kernel`, `info` and `presets`."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile
from scipy import signal

from support import IS_WINDOWS, chunk, error_db, faltung, noise, read, refused, shell, wav_bytes, write


def test_a_written_kernel_renders_what_its_flags_do():
    write("x.wav", noise(9000, 2), 44100)
    flags = "--preset plate --room 0.4 --predelay 3ms"
    faltung(f"apply x.wav {flags} --mix 100 -o expected.wav")

    for name in ["k.wav", "k.txt", "k.csv"]:
        faltung(f"kernel {flags} --rate 44.1kHz -o {name}")
        faltung(f"apply x.wav --ir {name} --normalize none -o y.wav --force")
        assert error_db(read("y.wav"), read("expected.wav")) < -125

    assert soundfile.info("k.wav").subtype == "FLOAT"


def test_responses_are_joined_from_any_kind_of_file():
    np.array([0.5, 0.25], "<f4").tofile("a.F32")
    np.array([3.0], "<f8").tofile("b.dbl")
    write("c.irs", np.array([[0.125, -0.5]]), 44100, format="WAV")
    faltung("kernel --ir a.F32 --ir b.dbl --ir c.irs --normalize none -o k.wav")
    assert read("k.wav").tolist() == [[0.5, 3, 0.125, -0.5], [0.25, 0, 0, 0]]
    assert soundfile.info("k.wav").samplerate == 44100


def test_coefficients_keep_their_level_and_take_the_rate_that_they_are_given():
    Path("h.txt").write_text("0.25\n0.25\n")
    faltung("kernel --ir h.txt --rate 96000 -o same.wav")
    faltung("kernel --ir h.txt --ir-rate 48000 --rate 96000 -o resampled.wav")
    assert read("same.wav")[:, 0].tolist() == [0.25, 0.25]
    gain = abs(signal.freqz(read("resampled.wav")[:, 0], worN=[12000], fs=96000)[1][0])
    assert gain == pytest.approx(0.5 * np.cos(np.pi / 4), rel=0.005)


@pytest.mark.parametrize("text", ["* Freq(Hz) SPL(dB) Phase(degrees)\n20.0 71.2 -3\n21.5 72.0 -8\n23.0 70.1 4\n",
                                  "frequency,raw\n" + "".join(f"{20 * 2 ** k},0.5\n" for k in range(10)),
                                  "".join(f"{20 * 2 ** k} 70.5 {k}\n" for k in range(10))])
def test_a_frequency_response_is_refused_by_name(text):
    Path("h.txt").write_text(text)
    refused("kernel --ir h.txt -o k.wav", 1, "h.txt", "frequency response")


@pytest.mark.parametrize("contents, words", [
    (b"Preamp: -4 dB\nFilter 1: ON PK Fc 90 Hz Gain 3.5 dB Q 1.1\n", "equalizer settings"),
    (b"GraphicEQ: 20 -1.5; 21 -1.6", "equalizer settings"), (b"/convolver/new 2 2 256 9000\n", "jconvolver"),
    (b"gain: 3\ndelay: 40\n", "words"), (b"\x89HDF\r\n\x1a\n\0\0", "SOFA"), (b"PK\3\4\x14\0\0\0", "zip"),
    (b"\1\2\3\xff\0\0\0\0", "--ir-format")])
def test_what_is_no_response_is_refused_as_what_it_is(contents, words):
    Path("h").write_bytes(contents)
    refused("kernel --ir h -o k.wav", 1, "h: ", words)


def test_raw_numbers_of_each_kind_and_a_wir():
    h = np.round(noise(999)[:, 0] * np.exp(-np.arange(999) / 100) * 32768) / 32768
    whole = (h * 2 ** 31).astype("<i4")
    s24 = whole.view("u1").reshape(-1, 4)[:, 1:].copy()

    for kind, values in [("f32", h.astype("<f4")), ("f64", h), ("s16", (whole >> 16).astype("<i2")), ("s24", s24),
                         ("s32", whole)]:
        values.tofile("h.raw")
        assert not faltung(f"kernel --ir h.raw --ir-format {kind} -o k.wav --force --quiet").stderr
        assert np.array_equal(read("k.wav")[:, 0], h)

    refused("kernel --ir h.raw --ir-format f32 -o y.wav", 1, "--ir-format")
    h.astype("<f4").tofile("h.pcm")
    assert "another kind" in faltung("kernel --ir h.pcm --ir-format s32 -o wrong.wav").stderr

    pair = np.c_[8 * h, h].astype("<f4")
    wav = wav_bytes(pair.tobytes(), after=chunk(b"LIST", b"INFO"), channels=2, bits=23, slot=4, tag=3)
    Path("h.wir").write_bytes(b"wvIR" + wav[4:8] + b"ver1" + wav[12:])
    assert not faltung("kernel --ir h.pcm --ir h.wir --normalize none -o k.wav --force --quiet").stderr
    assert np.array_equal(read("k.wav"), np.c_[h, pair])


def test_rews_header_says_which_start_and_gain_give_the_measured_response():
    Path("h.txt").write_text("* REW\n0.05 // Peak value before normalisation\n0.001 // Sample interval (seconds)\n"
                             "-0.1 // Start time (seconds)\n* Data start\n" + "0\n" * 100 + "1\n-0.5\n")
    write("x.wav", np.ones(1), 1000)
    flags = " ".join(re.findall(r"--\w+ \S+", faltung("apply x.wav --ir h.txt -o late.wav --quiet").stderr))
    assert len(read("late.wav")) == 102
    assert not faltung(f"apply x.wav --ir h.txt {flags} -o y.wav --quiet").stderr
    assert read("y.wav")[:, 0] == pytest.approx([0.05, -0.025], rel=1e-3)


def test_a_column_of_times_is_no_channel():
    h = write("h.wav", noise(20), 44100)
    np.savetxt("h.csv", np.c_[np.round(np.arange(20) / 20000, 4), h], delimiter=",")
    refused("kernel --ir h.csv -o k.wav", 1, "--column 2")
    shell("faltung kernel --ir h.csv --column 2 -o a.wav && sox h.wav h.dat && faltung kernel --ir h.dat -o b.wav")
    assert error_db(read("a.wav"), h) < -140 and error_db(read("b.wav"), h) < -140
    assert soundfile.info("b.wav").samplerate == 44100


def test_a_saved_preset_gives_the_same_bytes_from_anywhere():
    write("x.wav", noise(3000))
    write("responses/h.wav", noise(500, 2, 1), 44100)
    Path("presets").mkdir()
    faltung("apply x.wav --preset reverse --ir responses/h.wav --no-reverse --gaussian 2kHz --gain -3 -o a.wav "
            "--save-preset presets/p.json")
    shell("cd responses && faltung apply ../x.wav --preset ../presets/p.json -o ../b.wav")
    saved = json.loads(Path("presets/p.json").read_text())
    assert Path("a.wav").read_bytes() == Path("b.wav").read_bytes()
    assert (saved["version"], saved["ir"], saved["mix"]) == (1, "../responses/h.wav", "50%")
    assert "reverse" not in saved and "room" not in saved


def test_presets_are_listed():
    assert {"hall", "room", "plate"} < {line.split()[0] for line in faltung("presets").stdout.splitlines()}


def test_info_measures_a_known_decay():
    h = noise(96000, 2) * 10 ** (-3 * np.arange(96000) / 48000 / 1.2)[:, None]
    h[100, 1] = 0.5
    write("h.wav", h)
    info = json.loads(faltung("info h.wav --json").stdout)
    assert [info[key] for key in ("channels", "rate", "frames", "peak_frame")] == [2, 48000, 96000, 100]
    assert info["rt60_s"] == pytest.approx(1.2, rel=0.02)
    assert info["peak_db"] == pytest.approx(-6.02, abs=0.01)

    for band in (band for band in info["bands"] if band["hz"] >= 2000):
        assert [band["edt_s"], band["t20_s"], band["t30_s"]] == pytest.approx([1.2] * 3, rel=0.08)
        assert band["c80_db"] == pytest.approx(10 * np.log10(10 ** 0.4 - 1), abs=0.8)

    assert "RT60         1.2" in faltung("info h.wav").stdout
    assert all(band["t30_s"] is None for band in json.loads(faltung("info --gaussian 3 --json").stdout)["bands"])


@pytest.mark.parametrize("taps", [1, 50, 30000])
def test_a_plot_is_svg_in_which_a_file_name_stays_text(taps):
    name = "&lt;ü.wav" if IS_WINDOWS else "<script>&\"ü.wav"
    write(name, noise(taps, 2))
    faltung(f"info '{name}' --plot p.svg")
    drawing = ElementTree.parse("p.svg")
    texts = [element.text for element in drawing.iter("{http://www.w3.org/2000/svg}text")]
    assert {name, "Frequency (Hz)", "Gain (dB)", "Energy left (dB)"} <= set(texts)
    assert not any(word in element.get("d", "") for element in drawing.iter() for word in ("nan", "inf"))
