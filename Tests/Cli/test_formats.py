"""Audio as it comes."""

import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile

from support import (FALTUNG, SAME, chunk, error_db, faltung, noise, pcm16, posix_only, read, refused,
                     shell, wav_bytes, write)


def decodes_alike(ours, theirs, is_vorbis):
    """The archives have a Vorbis decoder of their own, which rounds otherwise than Debian's."""
    is_other_decoder = is_vorbis and b"libsndfile.so" not in FALTUNG.read_bytes()
    return error_db(ours, theirs) < -125 if is_other_decoder else np.array_equal(ours, theirs)


@pytest.mark.parametrize("container, subtype, endian, result", [
    ("WAV", "PCM_16", "BIG", "PCM_16"), ("WAVEX", "PCM_24", None, "PCM_24"), ("RF64", "PCM_32", None, "PCM_32"),
    ("WAV", "PCM_U8", None, "PCM_U8"), ("WAV", "ULAW", None, "PCM_16"), ("WAV", "IMA_ADPCM", None, "PCM_16"),
    ("W64", "DOUBLE", None, "DOUBLE"), ("AIFF", "PCM_24", None, "PCM_24"), ("AIFF", "FLOAT", None, "FLOAT"),
    ("CAF", "ALAC_16", None, "PCM_16"), ("FLAC", "PCM_24", None, "PCM_24"), ("OGG", "VORBIS", None, "FLOAT")])
@pytest.mark.parametrize("way", ["faltung apply 'Größe 音.Dat'", "cat Gr* | faltung apply -"])
def test_inputs_are_known_by_content(container, subtype, endian, result, way):
    write("Größe 音.Dat", noise(5000, 2), subtype=subtype, format=container, endian=endian)
    assert "warning" not in shell(f"{way} {SAME} -o Y.WAV").stderr
    assert decodes_alike(read("Y.WAV"), read("Größe 音.Dat"), subtype == "VORBIS")
    assert soundfile.info("Y.WAV").subtype == result


@pytest.mark.parametrize("extension", ["wav", "rf64", "w64", "aif", "caf", "au", "flac", "ogg", "opus", "mp3"])
def test_outputs_are_read_by_ffmpeg_and_repeat(extension):
    x = write("x.wav", np.round(8000 * np.sin(np.arange(24001)[:, None] * [0.05, 0.07])) / 32768, subtype="PCM_24")
    faltung(f"apply x.wav {SAME} -o a.{extension}")
    shell(f"sleep 1; faltung apply x.wav {SAME} -o b.{extension}")
    shell(f"ffmpeg -v error -i a.{extension} -c:a pcm_f32le y.wav")
    faltung(f"apply a.{extension} {SAME} -o back.wav")
    assert Path(f"a.{extension}").read_bytes() == Path(f"b.{extension}").read_bytes()
    assert error_db(read("y.wav")[:23000], x[:23000]) < (-20 if extension in ("ogg", "opus", "mp3") else -999)
    assert error_db(read("back.wav"), x) < (-20 if extension in ("ogg", "opus", "mp3") else -999)


@pytest.mark.parametrize("extension", ["wav", "rf64", "w64", "aiff", "flac", "caf", "ogg", "opus"])
@pytest.mark.parametrize("frames", [0, 1])
def test_an_output_shorter_than_its_header_is_valid(extension, frames):
    write("x.wav", np.zeros((frames, 1)))
    faltung(f"apply x.wav {SAME} -o y.{extension}")
    faltung(f"apply y.{extension} {SAME} -o z.wav")
    assert len(read("z.wav")) == frames

    if extension == "opus":
        assert shell("ffmpeg -v error -i y.opus -f s16le - | wc -c").stdout.strip() == str(2 * frames)


def test_compressed_audio_is_never_read_in_part_without_a_word():
    write("x.wav", np.r_[noise(48000), np.zeros((480000, 1))])
    shell("ffmpeg -v error -i x.wav -q:a 2 -f mp3 - | cat > x.mp3")
    shell("ffmpeg -v error -i x.wav x.ogg; cat x.ogg x.ogg > two.ogg")
    faltung(f"apply x.mp3 {SAME} -o y.wav")
    assert len(read("y.wav")) >= 528000
    refused(f"apply two.ogg {SAME} -o z.wav", 1, "two.ogg", "chain")
    shell("head -c -99 x.mp3 > cut.mp3; ffmpeg -v error -i x.wav one.mp3; cat one.mp3 one.mp3 > two.mp3")
    assert "cut short" in faltung(f"apply cut.mp3 {SAME} -o cut.wav").stderr
    assert "left out" in faltung(f"apply two.mp3 {SAME} -o two.wav").stderr


@pytest.mark.parametrize("source", ["sox x.wav -t wav -", "sox x.wav -t raw - | sox -V1 -t s24 -r 48k -c 2 - -t wav -",
                                    "ffmpeg -v error -i x.wav -c:a pcm_s24le -f wav -", "sox x.wav -t flac -",
                                    "ffmpeg -v error -i x.wav -c:a pcm_s24be -f caf -"])
@pytest.mark.parametrize("sink", ["| sox -t wav - y.wav", "| ffmpeg -v error -i - -c:a pcm_s24le y.wav", "> y.wav"])
def test_pipes_in_both_directions(source, sink):
    x = write("x.wav", noise(70001, 2), subtype="PCM_24")
    assert "faltung: warning" not in shell(f"{source} | faltung apply - {SAME} -o - {sink}").stderr
    assert np.array_equal(read("y.wav"), x)


@pytest.mark.parametrize("size", [0, 0xFFFFFFFF, 0x7FFFF000])
@pytest.mark.parametrize("way", ["faltung apply x.wav", "cat x.wav | faltung apply -"])
def test_a_header_without_sizes_is_read_to_the_end(size, way):
    x = noise(30000, 2)
    Path("x.wav").write_bytes(wav_bytes(pcm16(x), before=chunk(b"odd ", b"abc"), channels=2, size=size))
    shell(f"{way} {SAME} -o y.wav")
    assert np.array_equal(read("y.wav"), x)


def test_a_chunk_after_no_audio_is_not_audio():
    Path("x.wav").write_bytes(wav_bytes(b"", after=chunk(b"iXML", b"<x/>" * 50)))
    faltung(f"apply x.wav {SAME} -o y.wav")
    assert len(read("y.wav")) == 0


@pytest.mark.parametrize("container", ["WAV", "AIFF", "W64", "RF64", "CAF"])
def test_a_file_that_is_cut_short_gives_what_is_there(container):
    x = write("whole", noise(9000, 2), subtype="PCM_16", format=container)
    Path("x").write_bytes(Path("whole").read_bytes()[:-4001])
    assert "cut short" in faltung(f"apply x {SAME} -o y.wav").stderr
    assert np.array_equal(read("y.wav"), x[:7999])


@pytest.mark.parametrize("name", ["x.flac", "x.ogg"])
def test_compressed_audio_that_is_damaged(name):
    write(name, noise(190000, 2), subtype="VORBIS" if name == "x.ogg" else "PCM_16")
    whole = Path(name).read_bytes()
    Path("cut").write_bytes(whole[:-9000])
    Path("holed").write_bytes(whole[:30000] + bytes(2000) + whole[32000:])
    assert "cut short" in faltung(f"apply cut {SAME} -o y.wav").stderr
    assert decodes_alike(read("y.wav")[:150000], read(name)[:150000], name == "x.ogg")
    assert "damaged" in faltung(f"apply holed {SAME} -o z.wav", int(name == "x.flac")).stderr


def test_the_pad_byte_of_a_stream_is_no_sample():
    Path("x.wav").write_bytes(wav_bytes(b"\x80" * 1001, bits=8, size=0xFFFFFFFF))
    shell(f"cat x.wav | faltung apply - {SAME} -o y.wav")
    assert read("y.wav").tolist() == [[0]] * 1001


def test_24_bits_in_4_bytes():
    Path("x.wav").write_bytes(wav_bytes(struct.pack("<3i", -96, 0xFFFFA0, 8388607), bits=24, slot=4))
    faltung(f"apply x.wav {SAME} -o y.wav")
    assert list(read("y.wav")[:, 0] * 2 ** 23) == [-96, -96, 8388607]


@posix_only
def test_an_encoding_that_cannot_be_read_is_named_with_a_command_that_works():
    x = write("x.wav", noise(3000))
    shell("ffmpeg -v error -i x.wav -c:a pcm_s64le \"it's.wav\"; ffmpeg -v error -i x.wav x.m4a")
    refused(f"apply x.m4a {SAME} -o y.wav", 1, "AAC", "ffmpeg -i x.m4a")
    message = faltung(f"apply \"it's.wav\" {SAME} -o y.wav", 1).stderr
    assert "64-bit integer" in message
    shell(message.split("convert it: ")[1])
    assert np.array_equal(read("converted.wav"), x)


@pytest.mark.parametrize("extension", ["wav", "aiff", "caf", "au", "w64"])
def test_an_odd_count_of_bytes_gains_no_frame(extension):
    x = write("x.wav", np.round(noise(1001) * 128) / 128)
    faltung(f"apply x.wav {SAME} --bits 8 -o y.{extension}")
    faltung(f"apply y.{extension} {SAME} -o ours.wav")
    shell(f"ffmpeg -v error -i y.{extension} theirs.wav")
    assert np.array_equal(read("ours.wav"), x) and np.array_equal(read("theirs.wav"), x)


@pytest.mark.parametrize("codec", ["pcm_f32le", "pcm_f64le", "pcm_s24le"])
@pytest.mark.parametrize("way", ["faltung apply x.w64", "cat x.w64 | faltung apply -"])
def test_extensible_w64(codec, way):
    x = write("x.wav", noise(1000, 6))
    shell(f"ffmpeg -v error -i x.wav -c:a {codec} x.w64; {way} {SAME} -o y.wav")
    assert np.array_equal(read("y.wav"), x)


def aiff_bytes(frames, bits, data, rate=44100):
    def big_chunk(name, contents):
        return name + struct.pack(">I", len(contents)) + contents + b"\0" * (len(contents) % 2)

    mantissa, exponent = np.frexp(rate)
    common = struct.pack(">HIHHQ", 1, frames, bits, 16382 + exponent, int(mantissa * 2 ** 64))
    body = b"AIFF" + big_chunk(b"COMM", common)
    return big_chunk(b"FORM", body + (big_chunk(b"SSND", bytes(8) + data) if data else b""))


@pytest.mark.parametrize("bits, data, values", [(1, b"\x80\0\x80", [-1, 0, -1]), (4, b"\x70\x90", [7 / 8, -7 / 8]),
                                                (5, b"\x08", [1 / 16]), (16, b"", [])])
def test_aiff_of_few_bits_or_with_no_sound_chunk(bits, data, values):
    Path("x.aiff").write_bytes(aiff_bytes(len(values), bits, data))
    assert "warning" not in faltung(f"apply x.aiff {SAME} -o y.wav").stderr
    assert list(read("y.wav")[:, 0]) == values


def test_a_rate_that_is_rounded_is_mentioned():
    Path("x.aiff").write_bytes(aiff_bytes(1, 16, b"\1\0", 22254.25))
    write("x.caf", noise(10), 22254)
    Path("x.caf").write_bytes(Path("x.caf").read_bytes().replace(struct.pack(">d", 22254), struct.pack(">d", 22254.25)))
    Path("h.txt").write_text("1\n")

    for words in [f"apply x.aiff {SAME}", f"apply x.caf {SAME}", "kernel --gaussian 1 --rate 22254.25",
                  "kernel --ir h.txt --ir-rate 22254.25", "sweep --duration 1s --rate 22254.25"]:
        said = faltung(f"{words} -o y.wav --force --quiet").stderr
        assert "warning" in said and "22254.25 Hz" in said and soundfile.info("y.wav").samplerate == 22254


def test_a_rate_that_changes_in_the_stream_is_an_error_with_its_place():
    def frames_of(name):
        data = Path(name).read_bytes()
        return data[data.index(b"\xff\xf8", 42):]

    write("a.flac", noise(8192), 32000, "PCM_16")
    write("b.flac", noise(8192, seed=1), 16000, "PCM_16")
    whole = bytearray(Path("a.flac").read_bytes() + frames_of("b.flac"))
    whole[22:26] = struct.pack(">I", 16384)
    Path("x.flac").write_bytes(whole)
    Path("piece.flac").write_bytes(frames_of("a.flac"))
    refused(f"apply x.flac {SAME} -o y.wav", 1, "32000 Hz to 16000 Hz at frame 8192")
    refused(f"apply piece.flac {SAME} -o y.wav", 1, "FLAC without its header")

    shell("for x in a b; do ffmpeg -v error -i $x.flac -id3v2_version 0 -write_xing 0 -f mp3 -; done > x.mp3")
    refused(f"apply x.mp3 {SAME} -o y.wav", 1, "change", "frame ")


@posix_only
def test_sox_can_tell_the_format_of_a_pipe():
    write("x.wav", noise(50000))

    for _ in range(5):
        shell("faltung apply x.wav --room 3 -o - | sox - -n")
