"""No output destroys a file that the run reads, even with --force."""

import os
from pathlib import Path

import numpy as np
import pytest

from support import (FALTUNG, IS_WINDOWS, SAME, chunk, faltung, noise, pcm16, posix_only, read, refused, shell,
                     wav_bytes, write)


@pytest.fixture(autouse=True)
def sources(scratch_folder):
    write("in/x.wav", noise(3000))
    write("pool/h.wav", noise(50, seed=1))
    write("h.wav", noise(50, seed=2))
    Path("taps.svg").write_text("1\n0.5\n")
    Path("preset.txt").write_text('{"room": "0.1s"}')
    Path("set.conf").write_text("/convolver/new 1 1 64 100\n/impulse/read 1 1 1 0 0 0 1 h.wav\n")


def refused_and_kept(words, *parts, status=2):
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    refused(f"{words} --force", status, *parts)
    assert all(path.read_bytes() == contents for path, contents in before.items())


@pytest.mark.parametrize("words, source", [
    ("apply in --ir h.wav --out-dir out --save-preset in/x.wav", "in/x.wav"),
    ("apply in --ir h.wav --out-dir out --shard 2/2 --save-preset in/x.wav", "in/x.wav"),
    ("apply in --ir-pool pool --out-dir out --save-preset pool/h.wav", "pool/h.wav"),
    ("apply in --ir h.wav --out-dir out --save-preset out/x.wav", "out/x.wav"),
    ("apply in/x.wav --ir-pool pool -o pool/h.wav", "pool/h.wav"),
    ("apply in/x.wav --ir set.conf -o h.wav", "h.wav"),
    ("info taps.svg --plot taps.svg", "taps.svg"),
    ("info --mask taps.svg --plot ./taps.svg", "taps.svg"),
    ("info --room 1s --plot p.svg --save-preset p.svg", "p.svg"),
    ("kernel --preset preset.txt -o preset.txt", "preset.txt"),
    ("kernel --ir h.wav --save-preset h.wav", "h.wav")])
def test_an_output_over_a_source_is_refused(words, source):
    refused_and_kept(words, source)


@pytest.mark.parametrize("words, source", [
    ("apply in/x.wav --ir - -o h.wav < h.wav", "h.wav"),
    ("apply in/x.wav --room 1s --second - -o h.wav < h.wav", "h.wav"),
    ("apply - --ir h.wav -o y.wav --save-preset in/x.wav < in/x.wav", "in/x.wav"),
    ("info - --plot taps.svg < taps.svg", "taps.svg")])
def test_a_source_on_the_standard_input_is_guarded(words, source):
    if not IS_WINDOWS:
        return refused_and_kept(words, source)

    # Wine cannot tell which file a Unix shell has redirected, so Windows's own shell does it.
    before = Path(source).read_bytes()
    line = f"Z:{FALTUNG}.exe {words} --force".replace("/", "\\")
    said = shell(f"wine cmd /c '{line}'", 2).stderr
    assert "would be written over" in said and Path(source).read_bytes() == before


@posix_only
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_link_to_a_source_is_the_source(link):
    link("h.wav", "plot.svg")
    refused_and_kept("info h.wav --plot plot.svg", "plot.svg", "an input of the kernel")


@posix_only
@pytest.mark.parametrize("redirection", ["1<> in/x.wav", ">> in/x.wav"])
def test_the_standard_output_is_guarded_too(redirection):
    refused_and_kept(f"apply in/x.wav --ir h.wav -o - {redirection}", "in/x.wav")


def test_what_is_meant_to_be_replaced_still_is():
    x, h = read("in/x.wav"), read("h.wav")
    faltung(f"apply in/x.wav {SAME} --gain -20dB -o in/x.wav --force")
    faltung(f"apply in {SAME} --gain -20dB --out-dir in --force")
    faltung("kernel --ir h.wav --reverse --normalize none -o h.wav --force")
    faltung("kernel --preset preset.txt --mix 40% --save-preset preset.txt --force")
    assert np.allclose(read("in/x.wav"), x / 100) and np.array_equal(read("h.wav"), h[::-1])
    assert "40%" in Path("preset.txt").read_text()


@posix_only
def test_a_tree_of_hard_links_can_be_rendered_over():
    shell("cp in/x.wav in/y.wav && ln in/x.wav in/z.wav && cp -al in copy")
    x = read("in/x.wav")
    faltung(f"apply in {SAME} --gain -20dB --out-dir copy --force")
    assert np.array_equal(read("in/z.wav"), x) and np.allclose(read("copy/z.wav"), x / 10)


@pytest.mark.parametrize("hidden_frames", [100, 20000])
@pytest.mark.parametrize("words", [f"apply short.wav {SAME} -o short.wav", "kernel --ir short.wav -o short.wav"])
def test_a_file_with_more_audio_than_its_header_states_is_not_replaced(words, hidden_frames):
    Path("short.wav").write_bytes(wav_bytes(pcm16(noise(1000))) + pcm16(noise(hidden_frames, seed=1)))
    refused_and_kept(words, "short.wav", "would destroy the rest", status=1)


@pytest.mark.parametrize("after", [bytes(500), b"TAG" + b"x" * 125, chunk(b"note", b"x" * 9000)], ids=len)
def test_padding_and_tags_are_no_hidden_audio(after):
    Path("x.wav").write_bytes(wav_bytes(pcm16(noise(1000))) + after)
    faltung(f"apply x.wav {SAME} -o x.wav --force")
