"""Loop points: how they carry over, and --tail wrap around them."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import SAME, chunk, chunks_of, error_db, faltung, noise, pcm16, read, shell, wav_bytes, write

START, END, FRAMES = 6615, 22050, 30000


def sampler_chunk(*loops):
    return chunk(b"smpl", struct.pack("<9I", 0, 0, 20833, 57, 0, 0, 0, len(loops), 0)
                 + b"".join(struct.pack("<6I", 0, kind, start, end - 1, 0, 0) for start, end, kind in loops))


def write_looped(path, samples, *loops):
    Path(path).write_bytes(wav_bytes(pcm16(samples), after=sampler_chunk(*loops), channels=samples.shape[1]))
    return samples


def write_tagged(path, **comments):
    write("plain.wav", noise(FRAMES, 2), subtype="PCM_16")
    Path("tags.txt").write_text(";FFMETADATA1\n" + "".join(f"{name}={value}\n" for name, value in comments.items()))
    shell(f"ffmpeg -v error -i plain.wav -i tags.txt -map_metadata 1 {path}")


def comments_of(path):
    found = json.loads(shell(f"ffprobe -v error -show_streams -show_format -of json {path}").stdout)
    tags = {**found["format"].get("tags", {}), **found["streams"][0].get("tags", {})}
    return {name.upper(): value for name, value in tags.items()}


def loop_of(path):
    """By each format's definition."""
    if path.endswith(".wav"):
        start, last = struct.unpack_from("<2I", chunks_of(path)[b"smpl"], 44)
        return start, last + 1

    if path.endswith(".aiff"):
        chunks, frames, at = chunks_of(path), {}, 2

        while at < len(chunks[b"MARK"]):
            number, frames[number], length = struct.unpack_from(">HIB", chunks[b"MARK"], at)
            at += 7 + (length | 1)

        return tuple(frames[number] for number in struct.unpack_from(">2H", chunks[b"INST"], 10))

    comments = comments_of(path)
    return int(comments["LOOPSTART"]), int(comments["LOOPSTART"]) + int(comments["LOOPLENGTH"])


def played(x, start, end, taps, zero=0):
    """The input as a sampler plays it for long, through the IR: the loop's last round but one, and the release."""
    rounds = len(taps) // (end - start) + 3
    held = np.concatenate([x[start:end]] * (2 * rounds))
    released = np.concatenate([x[start:end]] * rounds + [x[end:]])
    at = rounds * (end - start)
    return (signal.fftconvolve(held, taps, axes=0)[zero:][at:at + end - start],
            signal.fftconvolve(released, taps, axes=0)[zero:][at:len(released)])


@pytest.mark.parametrize("start, end, taps, zero", [(START, END, 40000, 0), (START, END, 900, 300), (0, END, 9000, 0),
                                                    (START, FRAMES, 9000, 0), (20000, 20100, 9000, 4000)])
def test_the_loop_holds_its_steady_state_and_the_attack_is_clean(start, end, taps, zero):
    x = write_looped("x.wav", noise(FRAMES, 2), (start, end, 0))
    h = write("h.wav", noise(taps, 2, seed=1) * np.exp(-5 * np.arange(taps) / taps)[:, None] / 64, subtype="DOUBLE")
    flags = f"--ir h.wav --normalize none --align {zero} --mix 40% --tail wrap --bits double -q"
    assert faltung(f"apply x.wav {flags} -o y.wav").stderr == ""

    wet = (read("y.wav") - 0.6 * x) / 0.4
    steady, release = played(x, start, end, h, zero)
    clean = signal.fftconvolve(x, h, axes=0)[zero:zero + start]
    assert error_db(wet[start:], np.concatenate([steady, release])) < -200 and loop_of("y.wav") == (start, end)

    if start > 0:
        assert error_db(wet[:start - 2402], clean[:-2402]) < -200
        assert error_db(wet[start - 10:start], steady[-10:]) < -70

        # In the blend the wet signal lies between the two, and the dry signal is as it was.
        ends = np.stack([clean[-2402:], np.tile(steady, (30, 1))[-2402:]])
        assert np.all((wet[start - 2402:start] > ends.min(axis=0) - 1e-5)
                      & (wet[start - 2402:start] < ends.max(axis=0) + 1e-5))

    faltung(f"apply x.wav {flags} --jobs 1 -o one.wav")
    shell(f"cat x.wav | faltung apply - {flags} -o piped.wav && cmp y.wav one.wav && cmp y.wav piped.wav")


def test_a_mask_and_a_level_go_with_a_loop():
    x = write_looped("x.wav", noise(FRAMES), (START, END, 0))
    faltung("apply x.wav --gaussian 20 --tail wrap --level input --bits float -o y.wav")
    weights = signal.windows.gaussian(161, 20)[:, None]
    steady, y = played(x, START, END, weights, 80)[0], read("y.wav")
    assert error_db(y[START:END] / np.linalg.norm(y[START:END]), steady / np.linalg.norm(steady)) < -110
    assert np.sum(y ** 2) == pytest.approx(np.sum(x ** 2), rel=1e-4)


@pytest.mark.parametrize("source", ["wav", "aiff", "flac", "ogg", "opus"])
def test_loop_points_are_the_same_in_every_container(source):
    write_looped("first.wav", noise(FRAMES, 2), (START, END, 0))
    faltung(f"apply first.wav {SAME} -o x.{source}")
    h = write("h.wav", noise(5000, 1, seed=1) / 64)

    for target in ("wav", "aiff", "flac", "ogg", "opus"):
        said = faltung(f"apply x.{source} --ir h.wav --normalize none --tail wrap -q -o y.{target}").stderr
        assert loop_of(f"y.{target}") == (START, END) and "loop" not in said.lower()

    assert error_db(read("y.wav")[START:END], played(read(f"x.{source}"), START, END, h)[0]) < -60


@pytest.mark.parametrize("comments, loop", [({"LOOPSTART": START, "LOOPLENGTH": END - START}, (START, END)),
                                            ({"LoopStart": START, "LoopEnd": END}, (START, END)),
                                            ({"LOOP_START": START, "LOOP_END": END}, (START, END)),
                                            ({"LOOPSTART": START}, (START, FRAMES))])
@pytest.mark.parametrize("extension", ["ogg", "flac"])
def test_the_comments_of_game_engines_are_loop_points(comments, loop, extension):
    write_tagged(f"x.{extension}", **comments)
    assert "not carried" not in faltung(f"apply x.{extension} --room 0.2s --tail wrap -o y.wav").stderr
    assert loop_of("y.wav") == loop


@pytest.mark.parametrize("source", ["ogg", "opus", "flac"])
def test_all_vorbis_comments_carry_over_or_are_named(source):
    comments = {"TITLE": "Tüne", "MOOD": "calm", "LYRICS": "la " * 40000 + "end"}
    write_tagged(f"x.{source}", **comments)

    for target in ("ogg", "opus", "flac"):
        assert "not carried" not in faltung(f"apply x.{source} {SAME} -o y.{target}").stderr
        assert comments.items() <= comments_of(f"y.{target}").items() and len(read(f"y.{target}")) == FRAMES
        shell(f"ffmpeg -v error -err_detect crccheck+explode -xerror -i y.{target} -f null -")

    assert "further tags ('LYRICS', 'MOOD')" in faltung(f"apply x.{source} {SAME} -o y.wav").stderr


@pytest.mark.parametrize("loops, tail, warning", [([(START, END, 0)], "keep", "will click; --tail wrap"),
                                                  ([(0, FRAMES, 0)], "cut", "will click"),
                                                  ([(START, END, 1)], "wrap", "does not run forward"),
                                                  ([(START, END, 0), (END, FRAMES, 0)], "wrap", "of its 2 loops"),
                                                  ([(START, END, 1)], "keep", ""), ([(0, 1, 0)], "keep", ""),
                                                  ([(FRAMES + 5, FRAMES + 50, 0)], "wrap", ""),
                                                  ([(START, FRAMES + 1, 0)], "wrap", "")])
def test_a_loop_that_will_not_be_seamless_gets_a_warning(loops, tail, warning):
    write_looped("x.wav", noise(FRAMES) / 4, *loops)
    said = faltung(f"apply x.wav --room 0.2s --tail {tail} -q -o y.wav").stderr
    assert warning in said and bool(said) == bool(warning)
