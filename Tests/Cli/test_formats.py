"""Audio as it comes, and what it carries."""

import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile

from support import (FALTUNG, SAME, chunk, chunks_of, error_db, faltung, noise, pcm16, posix_only, read, refused,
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


@pytest.mark.parametrize("extension", ["wav", "rf64", "w64", "aiff", "flac", "caf", "ogg"])
@pytest.mark.parametrize("frames", [0, 1])
def test_an_output_shorter_than_its_header_is_valid(extension, frames):
    write("x.wav", np.zeros((frames, 1)))
    faltung(f"apply x.wav {SAME} -o y.{extension}")
    faltung(f"apply y.{extension} {SAME} -o z.wav")
    assert len(read("z.wav")) == frames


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


@pytest.mark.parametrize("layout", ["3.0", "5.0", "5.1", "6.1", "7.1"])
@pytest.mark.parametrize("extension", ["ogg", "opus"])
def test_ogg_keeps_the_surround_channels_in_their_places(layout, extension):
    count = sum(map(int, layout.split(".")))
    write("x.wav", np.sin(2 * np.pi * np.arange(48000)[:, None] / 48000 * (40 + 10 * np.arange(count))) / 2)
    faltung(f"apply x.wav {SAME} -o y.{extension}")
    faltung(f"apply y.{extension} {SAME} -o ours.wav")
    shell(f"ffmpeg -v error -i y.{extension} theirs.wav")

    for name in ["ours.wav", "theirs.wav"]:
        assert list(abs(np.fft.rfft(read(name), 48000, axis=0)).argmax(axis=0)) == list(40 + 10 * np.arange(count))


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


def tagged_wav():
    broadcast = b"Door slam".ljust(256, b"\0") + b"Recorder".ljust(82, b"\0") + struct.pack("<QH", 123456789, 1)
    carried = {b"LIST": b"INFO" + chunk(b"INAM", b"Slam\0") + chunk(b"IKEY", b"door;wood\0"),
               b"cue ": struct.pack("<3I4s3I", 1, 7, 500, b"data", 0, 0, 500),
               b"smpl": struct.pack("<15I", 0, 0, 20833, 62, 0, 0, 0, 1, 0, 1, 0, 100, 899, 0, 0),
               b"iXML": b"<BWFXML><SCENE>4</SCENE></BWFXML>"}
    extensible = struct.pack("<HHI", 22, 16, 0x607) + bytes.fromhex("0100000000001000800000aa00389b71")
    Path("x.wav").write_bytes(wav_bytes(pcm16(noise(1000, 5)), channels=5, tag=0xFFFE, extra=extensible,
                                        before=chunk(b"bext", broadcast.ljust(602, b"\0")),
                                        after=b"".join(chunk(*item) for item in carried.items())))
    return broadcast, carried


def test_wav_to_wav_keeps_every_chunk():
    broadcast, carried = tagged_wav()
    faltung("apply x.wav --gaussian 2 --bits 24 -o y.wav")
    found = chunks_of("y.wav")
    assert {name: found[name] for name in carried} == carried
    assert found[b"bext"][:346] == broadcast[:346]
    assert struct.unpack_from("<I", found[b"fmt "], 20)[0] == 0x607


def test_cues_and_loops_move_with_the_audio():
    tagged_wav()
    faltung("apply x.wav --gaussian 2 --radius 10 --edge discard -o y.wav")
    found = chunks_of("y.wav")
    assert struct.unpack_from("<I", found[b"cue "], 24)[0] == 490
    assert struct.unpack_from("<2I", found[b"smpl"], 44) == (90, 889)
    assert struct.unpack_from("<Q", found[b"bext"], 338)[0] == 123456799


def test_tags_cues_and_loops_cross_between_containers():
    tagged_wav()

    for words in ["x.wav -o y.aiff", "y.aiff -o back.wav", "x.wav -o y.flac", "y.flac -o y.ogg"]:
        faltung(f"apply {SAME} {words}")

    assert [soundfile.SoundFile(name).title for name in ("y.aiff", "back.wav", "y.flac", "y.ogg")] == ["Slam"] * 4
    found = chunks_of("back.wav")
    assert struct.unpack_from("<I", found[b"cue "], 24)[0] == 500
    assert struct.unpack_from("<2I", found[b"smpl"], 44) == (100, 899)


def test_flac_to_flac_keeps_every_tag_and_the_picture():
    write("x.wav", noise(3000, 2), subtype="PCM_16")
    shell("ffmpeg -v error -f lavfi -i color=s=16x16 -frames 1 cover.png; "
          "flac -s x.wav -T TITLE=Slam -T MOOD=dark -T REPLAYGAIN_TRACK_GAIN=3 --picture cover.png")
    faltung("apply x.flac --gaussian 2 -o y.flac")
    tags = shell("flac -st y.flac && metaflac --export-tags-to=- --export-picture-to=back.png y.flac").stdout
    assert tags.split() == ["TITLE=Slam", "MOOD=dark"]
    assert Path("back.png").read_bytes() == Path("cover.png").read_bytes()


def test_the_channel_mask_goes_through_flac():
    tagged_wav()
    faltung(f"apply x.wav {SAME} -o y.flac")
    faltung(f"apply y.flac {SAME} -o y.wav")
    assert "5.0(side)" in shell("ffprobe y.flac").stderr
    assert struct.unpack_from("<I", chunks_of("y.wav")[b"fmt "], 20)[0] == 0x607
