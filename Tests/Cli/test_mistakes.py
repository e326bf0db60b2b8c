"""Likely mistakes get a warning that helps, names stay text, and a large job is refused or done in good time."""

import json
import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import signal

from support import FALTUNG, SAME, faltung, json_lines, noise, posix_only, read, refused, shell, write


def room(frames=9000, seed=1):
    return noise(frames, seed=seed) * np.exp(-10 * np.arange(frames) / frames)[:, None]


@pytest.fixture(autouse=True)
def clip(scratch_folder):
    write("x.wav", noise(2000))


@pytest.mark.parametrize("flags, meant, same", [("--predelay 20", "--predelay 20ms", f"--predelay {20 / 48000}s"),
                                                ("--mix 0.3", "--mix 30%", "--mix 0.3%"),
                                                ("--length 1", "--length 1s", f"--length {1 / 48000}s"),
                                                ("--length 240", "--length 240ms", "--length 5ms"),
                                                ("--fade-out 96", "--fade-out 96ms", "--fade-out 2ms"),
                                                ("--decay 8", "--decay 8s", "--decay 8%"),
                                                ("--gaussian 0.003", "--gaussian 0.003s", "--gaussian 6.25e-8s"),
                                                ("--high-cut 20", "--high-cut 20kHz", "--high-cut 20Hz"),
                                                ("--width 1.5", "--width 150%", "--width 1.5%")])
def test_a_bare_number_that_is_likely_in_another_unit_gets_a_warning(flags, meant, same):
    assert meant in faltung(f"apply x.wav --room 0.2s {flags} -q -o y.wav").stderr
    assert meant not in faltung(f"apply x.wav --room 0.2s {same} -q -o z.wav").stderr
    assert np.array_equal(read("y.wav"), read("z.wav"))


@pytest.mark.parametrize("flags", ["--room 0.2 --predelay 960 --mix 30 --length 2048", "--room 0.2 --room 0.2 --mix 0",
                                   "--gaussian 2 --predelay 20", "--ir x.wav --length 1000 --fade-out 200"])
def test_ordinary_bare_numbers_get_none(flags):
    assert faltung(f"apply x.wav {flags} -q -o y.wav").stderr == ""


@pytest.mark.parametrize("model", ["room", "plate", "spring"])
def test_a_reverberation_time_that_is_likely_in_milliseconds_gets_a_warning(model):
    assert f"--{model} 100ms" in faltung(f"kernel --{model} 100 --rate 8000 -o bare.wav").stderr
    assert "100ms" not in faltung(f"kernel --{model} 100s --rate 8000 -o meant.wav").stderr


def test_a_preset_gets_the_same_warning():
    Path("p.json").write_text('{"room": 0.2, "mix": 0.3}')
    assert "p.json: --mix 0.3 is in percent" in faltung("apply x.wav --preset p.json -o y.wav").stderr


def test_cuts_that_leave_no_band_get_a_warning():
    assert "swapped" in faltung("apply x.wav --room 0.2 --low-cut 5k --high-cut 200 -o y.wav").stderr


@pytest.mark.parametrize("flag, first, last, rest", [("room", "1s", "0.1s", ""), ("gaussian", 2, 3, ""),
                                                     ("preset", "hall", "room", ""), ("column", 1, 2, "--ir t.csv")])
def test_a_repeated_flag_keeps_the_last_with_a_warning(flag, first, last, rest):
    Path("t.csv").write_text("a,b\n1,0.5\n0.25,-1\n")
    said = faltung(f"kernel --{flag} {first} --{flag} {last} {rest} -q -o twice.txt").stderr
    shell(f"faltung kernel --{flag} {last} {rest} -o once.txt && cmp once.txt twice.txt")
    assert f"--{flag} is given 2 times, and only the last counts, '{last}'" in said


def test_a_length_that_is_spent_on_a_lead_in_offers_the_onset():
    write("h.wav", np.pad(room(4000), ((480, 0), (0, 0))))
    assert "--start onset" in faltung("kernel --ir h.wav --min-phase --length 21ms -q -o a.wav").stderr

    for flags in ("--min-phase --length 21ms --start onset", "--min-phase", "--min-phase --length 1s"):
        assert faltung(f"kernel --ir h.wav {flags} -q -o b.wav --force").stderr == ""


def test_a_recording_of_noise_in_a_pool_is_named_once():
    write("pool/hum.wav", noise(100000))
    write("pool/room.wav", room(100000) + noise(100000, seed=2) / 100)
    done = faltung("apply x.wav --ir-pool pool --copies 4 --align peak --tail cut --json -q -o y.wav")
    assert done.stderr.count("\n") == 1 and "hum.wav: it lasts 2.08 s and does not decay" in done.stderr
    assert sum(line["ir"].endswith("hum.wav") for line in json_lines(done)) == 2


def plucked_notes():
    time = np.arange(24000) / 48000
    return np.concatenate([sum(np.sin(2 * np.pi * hertz * n * time) * np.exp(-4 * n ** 0.5 * time) / n
                               for n in range(1, 20)) / 4 for hertz in (110, 147, 196, 110)])


@pytest.mark.parametrize("name, is_usable", [("notes", False), ("tone", False), ("syllables", False), ("noise", True),
                                             ("linear", True), ("repeated", True)])
def test_music_or_speech_in_place_of_the_sweep_gets_a_warning(name, is_usable):
    time = np.arange(96000) / 48000
    played = {"notes": plucked_notes(), "tone": np.sin(6000 * time), "noise": noise(96000)[:, 0],
              "syllables": noise(96000)[:, 0] * np.sin(9 * time) ** 2, "linear": signal.chirp(time, 20, 2, 20000),
              "repeated": np.tile(np.pad(signal.chirp(time, 20, 2, 20000, "log"), (0, 24000)), 4)}[name]
    write("played.wav", played)
    write("recorded.wav", signal.fftconvolve(played, room(3000)[:, 0]) / 30)
    said = faltung("deconvolve recorded.wav --sweep played.wav -q -o h.wav").stderr
    assert ("played.wav: it is no sweep" not in said) == is_usable


@pytest.mark.parametrize("take", ["guitar", "voice"])
def test_a_real_take_is_no_sweep(data, take):
    faltung(f"apply {data}/dry/{take}.wav --ir {data}/responses/cabinet-44k.wav -o recorded.wav")
    assert "no sweep" in faltung(f"deconvolve recorded.wav --sweep {data}/dry/{take}.wav -o h.wav").stderr


def test_a_plot_says_which_channels_it_leaves_out():
    write("h.wav", noise(100, 10))
    assert "first 8 of 10 channels" in faltung("info h.wav --plot p.svg").stderr
    assert "only the first 8 channels are drawn" in Path("p.svg").read_text()


def test_an_error_names_the_true_cause_or_the_right_command():
    write("four.wav", noise(100, 4))
    refused("apply four.wav --ir four.wav --routing ambix -o y.wav", 1, "takes mono or stereo input")
    refused("kernel --room 1 --dither none -o k.wav", 2, "a flag of faltung apply")
    refused("apply x.wav --room 1 --rate=44100 -o y.wav", 2, "faltung kernel, faltung info")
    refused("apply x.wav --room 1 --mixx 3 -o y.wav", 2, "did you mean --mix?")
    refused("kernel --room 1 --decay 1.5 -o k.wav", 2, "1.5s")
    assert "'each'" not in faltung("convolve --help").stdout


ODD_NAMES = [b"a\x1b[2Jb", b"a\nb", b"a\xc2\x9b2Jb", b"a\x9bb", b"a\xed\xa0\x80b", b"a\xef\xbf\xbeb", b"a\x7f\tb",
             b"a\xe2\x80\xaeb"]


@posix_only
@pytest.mark.parametrize("name", ODD_NAMES, ids=repr)
def test_a_name_stays_text_wherever_it_is_printed(name):
    os.rename(b"x.wav", name + b".wav")

    def printed(words, lines=None):
        done = subprocess.run([FALTUNG, *words.encode().split(), name + b".wav"], capture_output=True)
        text = (done.stdout + done.stderr).decode()
        assert text.replace("\n", "").isprintable() and lines in (None, text.count("\n"))
        return text

    assert printed("info --plot p.svg").splitlines()[1].startswith("Channels")
    assert ElementTree.parse("p.svg").getroot().tag.endswith("svg")
    printed(f"apply {SAME} --out-dir out --dry-run -q", 1)
    printed("apply --room 1 -o missing/y.wav", 1)
    assert json.loads(printed(f"apply {SAME} --out-dir out --json -q", 1))["input"][0] == "a"


@posix_only
@pytest.mark.parametrize("name", [*ODD_NAMES[:4], b"c:d", b"-i", b"it's `mix` $x"], ids=repr)
def test_the_suggested_ffmpeg_line_works(name):
    shell("ffmpeg -v error -i x.wav -c:a aac x.m4a")
    os.rename(b"x.m4a", name + b".m4a")
    said = subprocess.run([FALTUNG, "info", "--", name + b".m4a"], capture_output=True, text=True).stderr
    shell(re.search("convert it: (.*)", said)[1])
    assert len(read("converted.wav")) >= 2000


def test_many_copies_have_the_picks_of_a_few():
    for number in range(5):
        write(f"pool/{number}.wav", noise(5, seed=number))

    Path("pool/2.wav").write_bytes(b"broken\1")

    def picks(flags):
        lines = json_lines(faltung(f"apply x.wav --ir-pool pool {flags} --dry-run --json -o y.wav", 1))
        return [(line["ir"], line["warnings"]) for line in lines]

    many = picks("--copies 300")
    assert many[:16] == picks("--copies 16") and many[1::3] == picks("--copies 300 --shard 2/3")


@posix_only
@pytest.mark.parametrize("flags", ["--room 260s --rate 96000", "--room 100s --stretch 400%",
                                   "--room 260s --second long.wav --series"])
def test_what_is_too_large_is_refused_before_it_is_built(flags):
    write("long.wav", noise(700000))
    refused(f"kernel {flags} -o k.wav", 1, "past the limit", before="ulimit -d 60000;")
