"""Tags, cues and loops, on their way from file to file."""

import json
import struct
from pathlib import Path

import pytest
import soundfile

from support import SAME, chunk, chunks_of, faltung, noise, pcm16, shell, wav_bytes, write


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

    for words in ["x.wav -o short.wav", "x.wav -o short.aiff"]:
        faltung(f"apply {words} --gaussian 50 --radius 400 --edge discard")

    faltung(f"apply short.aiff {SAME} -o back.wav")

    for name in ["short.wav", "back.wav"]:
        assert struct.unpack_from("<2I", chunks_of(name)[b"smpl"], 44) == (0, 199)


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


@pytest.mark.parametrize("source", ["latin.wav", "utf8.wav", "x.flac", "x.mp3"])
@pytest.mark.parametrize("extension", ["mp3", "ogg", "opus", "flac", "caf"])
def test_tags_keep_their_letters(source, extension):
    texts = {"title": "Björk’s €", "artist": "Çelik" if source == "latin.wav" else "Çelik 音"}
    info = b"".join(chunk(name, text.encode("cp1252" if source == "latin.wav" else "utf8") + b"\0")
                    for name, text in zip([b"INAM", b"IART"], texts.values()))
    name = source if source.endswith(".wav") else "x.wav"
    Path(name).write_bytes(wav_bytes(pcm16(noise(9000)), before=chunk(b"LIST", b"INFO" + info)))
    shell(f"[ -e {source} ] || ffmpeg -v error -i x.wav {source}")
    assert "not carried" not in faltung(f"apply {source} {SAME} -o y.{extension}").stderr

    probed = json.loads(shell(f"ffprobe -v error -show_format -show_streams -of json y.{extension}").stdout)
    found = {key.lower(): text for part in (probed["format"], probed["streams"][0])
             for key, text in part.get("tags", {}).items()}
    assert {key: found[key] for key in texts} == texts
    assert soundfile.info(f"y.{extension}").frames == soundfile.info(source).frames


@pytest.mark.parametrize("version", [1, 2])
def test_the_old_samples_loudness_is_not_set_in_the_new_file(version):
    broadcast = bytes(346) + struct.pack("<H", version) + bytes(64) + struct.pack("<5h", *[-2300 * (version - 1)] * 5)
    xml = b"<BWFXML><LOUDNESS><LOUDNESS_VALUE>-23</LOUDNESS_VALUE></LOUDNESS><TAKE>1</TAKE></BWFXML>"
    Path("x.wav").write_bytes(wav_bytes(pcm16(noise(10)), chunk(b"bext", broadcast + bytes(180)), chunk(b"iXML", xml)))
    faltung(f"apply x.wav {SAME} --gain -12dB -o y.wav")
    assert struct.unpack_from("<5H", chunks_of("y.wav")[b"bext"], 412) == (0x7FFF,) * 5
    assert chunks_of("y.wav")[b"iXML"] == b"<BWFXML><TAKE>1</TAKE></BWFXML>"


def test_what_is_not_carried_over_is_named():
    tagged_wav()
    said = faltung(f"apply x.wav {SAME} -o y.w64 --dry-run").stderr
    assert "warning: y.w64: not carried over into W64: title, cues, loops, broadcast data, further tags" in said

    write("plain.wav", noise(100, 2), subtype="PCM_16")
    shell("ffmpeg -v error -i plain.wav plain.flac")

    for words in ["x.wav -o y.wav", "x.wav -o y.rf64", "x.wav -o - > piped.wav", "plain.flac -o y.au"]:
        assert not faltung(f"apply {SAME} --quiet {words}").stderr


def test_the_track_number_that_ffmpeg_writes():
    write("plain.wav", noise(100), subtype="PCM_16")
    shell(f"ffmpeg -v error -i plain.wav -metadata track=3 x.wav; faltung apply x.wav {SAME} -o y.flac")
    assert soundfile.SoundFile("y.flac").tracknumber == "3"
