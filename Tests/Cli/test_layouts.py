"""Each speaker keeps its sound, and no layout is made up."""

import struct
from pathlib import Path

import numpy as np
import pytest

from support import SAME, faltung, pcm16, read, shell, wav_bytes, write

USUAL = bytes.fromhex("0100000000001000800000aa00389b71")
B_FORMAT = bytes.fromhex("010000002107d3118644c8c1ca000000")


def tones(count):
    """Low enough for an encoder's LFE channel."""
    return np.round(np.sin(2 * np.pi * np.arange(48000)[:, None] / 48000 * (40 + 10 * np.arange(count))) * 8192) / 32768


def order_of(name):
    return [(hertz - 40) // 10 for hertz in abs(np.fft.rfft(read(name), 48000, axis=0)).argmax(axis=0)]


def write_wav(count, mask, guid=USUAL):
    extra = struct.pack("<HHI", 22, 16, mask) + guid
    Path("x.wav").write_bytes(wav_bytes(pcm16(tones(count)), channels=count, tag=0xFFFE, extra=extra))


def layout_of(name):
    data = Path(name).read_bytes()
    return struct.unpack_from("<I16s", data, data.index(b"fmt ") + 28)


def convert(source, target):
    """Returns the warnings."""
    bits = "" if target.endswith(("ogg", "opus")) else "--bits 16"
    return faltung(f"apply {source} {SAME} {bits} --quiet --force -o {target}").stderr


@pytest.mark.parametrize("mask, name", [(0x7, "3.0"), (0x33, "quad"), (0x37, "5.0"), (0x3F, "5.1"), (0x70F, "6.1"),
                                        (0x63F, "7.1"), (0xB, "2.1"), (0x60F, "5.1(side)")])
@pytest.mark.parametrize("extension", ["rf64", "aiff", "caf", "flac", "ogg", "opus"])
def test_a_layout_goes_through_every_container_that_can_say_it(mask, name, extension):
    count, is_ogg = bin(mask).count("1"), extension in ("ogg", "opus")
    write_wav(count, mask)
    said = convert("x.wav", f"y.{extension}")

    if is_ogg and name == "2.1":
        assert "warning" in said and "cannot say its speaker layout" in said
        return

    assert not said and not convert(f"y.{extension}", "ours.wav")
    shell(f"ffmpeg -v error -i y.{extension} -c:a pcm_s16le theirs.wav")

    for result in ["ours.wav", "theirs.wav"]:
        assert layout_of(result) == (0x3F if is_ogg and mask == 0x60F else mask, USUAL)
        assert order_of(result) == list(range(count))


@pytest.mark.parametrize("extension", ["wav", "rf64", "w64", "aiff", "caf", "flac"])
def test_channels_with_no_layout_get_none(extension):
    write("x.wav", tones(6))
    assert not convert("x.wav", f"y.{extension}") and not convert(f"y.{extension}", "z.wav")
    assert layout_of("z.wav") == (0, USUAL) and order_of("z.wav") == list(range(6))


def test_what_a_container_cannot_say_gets_a_warning():
    write("plain.wav", tones(6))
    assert "will be played as 5.1" in convert("plain.wav", "y.ogg")
    write_wav(6, 0x3F)
    assert "W64 cannot say its speaker layout" in convert("x.wav", "y.w64")
    write_wav(2, 0x3)
    assert not convert("x.wav", "y.w64") and not convert("x.wav", "y.ogg")


def test_b_format_stays_b_format():
    write_wav(4, 0, B_FORMAT)
    shell(f"faltung apply x.wav {SAME} -o - | cat > piped.wav")

    for extension in ["rf64", "caf", "aiff"]:
        assert not convert("piped.wav", f"y.{extension}") and not convert(f"y.{extension}", "z.wav")
        assert layout_of("z.wav") == (0, B_FORMAT)

    assert layout_of("y.rf64") == (0, B_FORMAT)
    assert "B-format" in convert("x.wav", "y.flac") and not convert("y.flac", "z.wav")
    assert layout_of("z.wav") == (0, USUAL)


def test_flac_implies_a_layout_and_opus_may_have_none():
    write("x.flac", tones(6), subtype="PCM_16")
    shell("ffmpeg -v error -i x.flac -mapping_family 255 x.opus")
    assert not convert("x.flac", "y.wav") and layout_of("y.wav")[0] == 0x60F
    assert not convert("x.opus", "y.wav") and layout_of("y.wav")[0] == 0 and order_of("y.wav") == list(range(6))


@pytest.mark.parametrize("layout, count, mask, order", [
    (struct.pack(">HHII", 123, 6, 0, 0), 6, 0x3F, [0, 2, 1, 5, 3, 4]),
    (struct.pack(">HHII", 128, 8, 0, 0), 8, 0x63F, [0, 1, 2, 3, 6, 7, 4, 5]),
    (struct.pack(">III" + "I16x" * 3, 0, 0, 3, 4, 2, 1), 3, 0xB, [2, 1, 0]),
    (struct.pack(">HHII", 147, 3, 0, 0), 3, 0, [0, 1, 2]), (struct.pack(">HHII", 190, 4, 0, 0), 4, None, [0, 1, 2, 3])])
def test_a_caf_file_in_an_order_of_its_own(layout, count, mask, order):
    write("x.caf", tones(count), subtype="PCM_16")
    data = Path("x.caf").read_bytes()
    chunk = b"chan" + struct.pack(">Q", len(layout)) + layout
    Path("x.caf").write_bytes(data[:52] + chunk + data[52:])

    assert ("speaker layout" in convert("x.caf", "y.wav")) == (mask is None)
    assert layout_of("y.wav")[0] == (mask or 0) and order_of("y.wav") == order
    assert not convert("x.caf", "y.aiff") and not convert("y.aiff", "y.caf")
    assert order_of("y.caf") == list(range(count)) and (chunk in Path("y.caf").read_bytes()) == (mask != 0)
