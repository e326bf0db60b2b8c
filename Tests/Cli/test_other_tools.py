"""The files of other programs are read, or refused by name."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
from scipy import io, ndimage

from support import SAME, chunk, chunks_of, faltung, json_lines, noise, pcm16, read, refused, shell, wav_bytes, write

TAPS = [0.5, 0.25, -0.125, 0.0625]


def taps_of(words):
    assert faltung(f"kernel {words} -q -o taps-out.txt --force").stderr == ""
    return np.loadtxt("taps-out.txt")


@pytest.mark.parametrize("text", [
    "; a filter\nRadix = 10;\nCoefficient_Width = 16;\nCoefData = 0.5,\n0.25,\n-0.125,\n0.0625;\n",
    "radix=10;\ncoefdata=\n0.5 0.25\n-0.125 0.0625;",
    "CoefData = 0.5,\n0.25,\n-0.125,\n0.0625\n",
    "B0 = 0.5,\nb1 = 0.25,\nb2 = -0.125,\nb3 = 0.0625,\n",
    "fs = 48000\nh(1) = 0.5;\nh(2) = 0.25;\nh(3) = -0.125;\nh(4) = 0.0625;\n",
    "/* 4 taps,\n 48 kHz */\n#define N 4\nstatic const float h[4] = // 1, 2\n{\n  0.5f, .25f,\n\n"
    "  -1.25e-1f, 0.0625f,\n};\nconst int n = 4;\n",
    "% 4 taps\nh = [0.5 0.25 ...\n -0.125 0.0625];", "h = [0.5; 0.25; -0.125; 0.0625];",
    "h = np.array([0.5, 0.25, -0.125, 0.0625], dtype=np.float32)", "[ 0.5  0.25\n -0.125  0.0625]",
    '{"rate": 48000, "taps": [0.5, 0.25, -0.125, 0.0625]}',
    "N = 4\n0.5\n0.25\n-0.125\n0.0625\n", "fs = 48000,\n0.5,\n0.25,\n-0.125,\n0.0625,\n",
    "range [0 1]\n0.5\n0.25\n-0.125\n0.0625\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_labels_and_brackets_around_a_list_are_no_taps(text, encoding):
    Path("h.txt").write_text(text, encoding, newline="\r\n")
    assert list(taps_of("--ir h.txt")) == TAPS


def test_one_of_several_lists_is_picked_by_its_label():
    Path("h.m").write_text("b = [0.5 0.25 -0.125 0.0625];\na = [1 -0.9];\n")
    refused("kernel --ir h.m -o k.txt", 1, "2 lists", "'b', 'a'")
    assert list(taps_of("--ir h.m --column b")) == TAPS and list(taps_of("--ir h.m --column 2")) == [1, -0.9]


@pytest.mark.parametrize("text, cause", [("radix = 16;\ncoefdata = 0064,\n0200,\n0100;", "base 16"),
                                         ("radix = 16;\ncoefdata = 00C8,\n0200,\n0100;", "base 16"),
                                         ("b0 = 1,\nb1 = 2,\nb2 = 1,\na1 = 0.5,\na2 = 0.2,\n", "h.txt"),
                                         ("b0 = 1,\nb1 = 2,\nb3 = 1,\n", "h.txt"), ("h = [1 2; 3 4];", "h.txt"),
                                         ("h = {\n1, 2,\n3, x,\n5, 6\n};", "h.txt"), ("h = {\n1, 2,\n3, 4,\n", "h.txt"),
                                         ("h = [0,5 0,25];", "h.txt")])
def test_what_is_no_plain_list_is_refused(text, cause):
    Path("h.txt").write_text(text)
    refused("kernel --ir h.txt -o k.txt", 1, cause)


@pytest.mark.parametrize("kind", ["<f8", "<f4", ">f8", "<i2", ">i4", "u1"])
@pytest.mark.parametrize("arrange", [lambda a: a[:, 0], lambda a: a, lambda a: a.T, np.asfortranarray,
                                     lambda a: a.T.copy(), lambda a: a[None, :, :]])
def test_a_numpy_array_is_read_with_its_longer_axis_as_time(kind, arrange):
    taps = np.array([[8, 1], [4, 2], [-2, 3], [1, 100]]).astype(kind)
    np.save("h.npy", arrange(taps))
    assert np.array_equal(taps_of("--ir h.npy"), taps if arrange(taps).ndim > 1 else taps[:, 0])


@pytest.mark.parametrize("array, cause", [(np.ones(4, complex), "'<c16'"), (np.array([{}, 1]), "|O"),
                                          (np.ones((2, 3, 4)), "3 axes"), (np.array([1, np.nan]), "frame 1"),
                                          (np.ones(0), "no frames")])
def test_an_array_that_is_no_ir_is_refused(array, cause):
    np.save("h.npy", array)
    refused("kernel --ir h.npy -o k.txt", 1, "h.npy", cause)


def test_an_array_that_is_cut_short_or_too_large_is_refused():
    np.save("h.npy", np.ones(100))
    whole = Path("h.npy").read_bytes()
    Path("h.npy").write_bytes(whole[:-8])
    refused("kernel --ir h.npy -o k.txt", 1, "cut short")
    Path("h.npy").write_bytes(whole.replace(b"(100,), }        ", b"(99999999999,), }"))
    refused("kernel --ir h.npy -o k.txt", 1, "past the limit")


def test_arrays_count_only_in_a_pool_that_has_nothing_else():
    write("x.wav", noise(100))
    Path("pool").mkdir()
    np.save("pool/a.npy", TAPS)

    def picks():
        return {Path(line["ir"].replace("\\", "/")).name for line in
                json_lines(faltung("apply x.wav --ir-pool pool --copies 4 --dry-run --json -o y.wav"))}

    assert picks() == {"a.npy"}
    write("pool/b.wav", noise(10))
    assert picks() == {"b.wav"}


@pytest.mark.parametrize("name, text, tool", [
    ("camilla.yml", "devices:\n  samplerate: 48000\nfilters:\n  a:\n    type: Conv\n", "CamillaDSP"),
    ("brutefir_config", 'sampling_rate: 48000;\nfilter_length: 64;\ncoeff "c" { filename: "t"; };\n', "BruteFIR"),
    ("brutefir.conf", 'coeff "c" {\n filename: "t";\n};\n', "BruteFIR"),
    ("config.txt", "Preamp: -6 dB\nChannel: L\nConvolution: left.wav\n", "Equalizer APO")])
def test_a_configuration_is_refused_by_name(name, text, tool):
    Path(name).write_text(text)
    refused(f"kernel --ir {name} -o k.txt", 1, name, tool, "give --ir")


@pytest.mark.parametrize("flags", ["", "--ir-format f64"])
def test_a_matlab_file_is_refused_by_name(flags):
    io.savemat("h.mat", {"h": TAPS})
    refused(f"kernel --ir h.mat {flags} -o k.txt", 1, "MATLAB", "writematrix")


@pytest.mark.parametrize("header", ["* Freq(Hz) SPL(dB) Phase", "* Freq(Hz), SPL(dB), Phase", "% f SPL(dB) p",
                                    "; f SPL(dB) p", "% SPL(dB) p"])
def test_a_header_may_be_any_kind_of_comment(header):
    Path("t.txt").write_text(f"* A table\n{header}\n100 70 0\n200 76 10\n400 70 20\n800 64 30\n")
    result = np.loadtxt(faltung("convolve t.txt --column 'SPL(dB)' --gaussian 1").stdout.splitlines())
    assert np.allclose(result, ndimage.gaussian_filter1d([70.0, 76, 70, 64], 1))


@pytest.mark.parametrize("header, column", [("frequency,raw,equalization", "equalization"), ("", "3")])
def test_a_column_of_a_frequency_response_is_no_taps(header, column):
    np.savetxt("t.csv", np.c_[np.geomspace(20, 20000, 60), noise(60, 2)], delimiter=",", header=header, comments="")
    refused(f"kernel --ir t.csv --column {column} -o k.txt", 1, "frequency response")

    taps = noise(300)[:, 0]
    np.savetxt("t.csv", np.c_[np.arange(300) * 20.833, taps], delimiter=",", header="time (us),tap", comments="")
    assert np.array_equal(taps_of("--ir t.csv --column 2"), taps)


def track_list(*functions):
    tracks = "".join(f"<TRACK><CHANNEL_INDEX>{place}</CHANNEL_INDEX><FUNCTION>{function}</FUNCTION>"
                     f"<INTERLEAVE_INDEX>{place}</INTERLEAVE_INDEX></TRACK>"
                     for place, function in enumerate(functions, 1))
    return chunk(b"iXML", f"<BWFXML><SCENE>9</SCENE><TRACK_LIST>{tracks}</TRACK_LIST></BWFXML>".encode())


@pytest.mark.parametrize("order, is_ambix", [("0123", True), ("0312", False)])
def test_ixml_can_say_that_a_file_is_ambix(order, is_ambix):
    x = noise(2000) * [1, 1, 0, 0]
    Path("x.wav").write_bytes(wav_bytes(pcm16(x), track_list(*(f"ACN{n}-FOA" for n in order)), channels=4))
    assert faltung("apply x.wav --room 1s --bits float -q -o y.wav").stderr == ""
    powers = np.sum(read("y.wav") ** 2, axis=0)
    assert powers / powers[0] == pytest.approx([1, 1 / 3, 1 / 3, 1 / 3] if is_ambix else [1, 1, 0, 0], abs=0.15)
    assert b"ACN3-FOA" in chunks_of("y.wav")[b"iXML"]
    assert ("cannot say that it is AmbiX" in faltung(f"apply x.wav {SAME} -o y.flac").stderr) == is_ambix
    assert ("--routing ambix" in faltung("kernel --ir x.wav -o k.wav").stderr) == is_ambix


def test_a_track_list_goes_when_the_channels_change():
    Path("x.wav").write_bytes(wav_bytes(pcm16(noise(500)), track_list("BOOM")))
    faltung("apply x.wav --room 0.1s -o stereo.wav")
    faltung("apply x.wav --gaussian 2 -o mono.wav")
    assert chunks_of("stereo.wav")[b"iXML"] == b"<BWFXML><SCENE>9</SCENE></BWFXML>"
    assert b"BOOM" in chunks_of("mono.wav")[b"iXML"]


def test_a_wir_with_a_mono_ir_before_its_stereo_one_gets_a_warning():
    body = b"ver1" + chunk(b"fmt ", struct.pack("<HHIIHH", 3, 3, 48000, 576000, 12, 23))
    body += chunk(b"data", noise(20, 3).astype("<f4").tobytes())
    Path("h.wir").write_bytes(b"wvIR" + struct.pack("<I", len(body)) + body)
    write("x.wav", noise(100))
    assert "--ir-channels 2,3" in faltung("apply x.wav --ir h.wir -o y.wav").stderr
    assert faltung("apply x.wav --ir h.wir --ir-channels 2,3 -q -o z.wav").stderr == ""


def test_a_preset_may_have_a_version_with_a_point_and_nulls():
    Path("p.json").write_text(json.dumps({"version": 1.0, "description": None, "gaussian": 2, "low-cut": None}))
    shell("faltung kernel --preset p.json -o a.txt && faltung kernel --gaussian 2 -o b.txt && cmp a.txt b.txt")
    Path("p.json").write_text('{"version": 1.5, "gaussian": 2}')
    refused("kernel --preset p.json -o c.txt", 1, "whole number")
