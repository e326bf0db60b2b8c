"""What differs on Windows. These run faltung.exe under Wine, on which the drive Z: is the root."""

import fcntl
import json
import os
import pty
import re
import struct
import subprocess
import termios
import time
from pathlib import Path

import numpy as np
import pytest

from support import BUILD, FALTUNG, SAME, faltung, json_lines, noise, pcm16, read, refused, shell, wav_bytes, write


def on_drive(name):
    return "Z:" + str(Path.cwd() / name).replace("/", "\\")


def test_names_of_any_letters_go_through_arguments_folders_and_json():
    x = write("Größe 音/Ελ 🎻.wav", noise(100))
    done = faltung(f"apply 'Größe 音' {SAME} --out-dir 'выход' --json")
    assert json_lines(done)[0]["output"] == "выход\\Ελ 🎻.wav"
    assert np.array_equal(read("выход/Ελ 🎻.wav"), x)
    refused(f"apply 'нет 🎻.wav' {SAME} -o y.wav", 1, "нет 🎻.wav", "No such file")


def test_paths_may_be_far_longer_than_260_characters():
    deep = "/".join(letter * 100 for letter in "abcde")
    x = write(f"in/{deep}/x.wav", noise(100))
    faltung(f"apply in {SAME} --out-dir out")
    faltung(f"apply '\\\\?\\{on_drive(f'out/{deep}/x.wav')}' {SAME} -o out/{deep}/y.wav")
    assert np.array_equal(read(f"out/{deep}/y.wav"), x)


@pytest.mark.parametrize("spell", [lambda name: name.replace("/", "\\"), on_drive, lambda name: on_drive(name)[2:],
                                   lambda name: "z:" + name, lambda name: on_drive(name).replace("\\", "/")],
                         ids=["backslashes", "drive", "root", "relative to a drive", "slashes"])
def test_every_way_to_spell_a_path(spell):
    x = write("in/sub/x.wav", noise(100))
    write("responses/h.wav", np.ones((1, 1)))
    Path("presets").mkdir()
    faltung(f"apply '{spell('in')}\\' --ir '{spell('responses/h.wav')}' --out-dir '{spell('out/new')}' "
            f"--save-preset '{spell('presets/p.json')}'")
    faltung(f"apply in/sub/x.wav --preset '{spell('presets/p.json')}' -o again.wav")
    assert np.allclose(read("out/new/sub/x.wav"), x) and np.allclose(read("again.wav"), x)
    assert '"../responses/h.wav"' in Path("presets/p.json").read_text()


def test_a_preset_names_a_response_on_another_drive_in_full():
    folder = Path(os.environ["WINEPREFIX"], "drive_c", "responses")
    write(folder / "h.wav", np.ones((1, 1)))
    faltung("kernel --ir 'C:\\responses\\h.wav' --save-preset p.json -o a.txt")
    faltung("kernel --preset p.json -o b.txt")
    assert '"C:/responses/h.wav"' in Path("p.json").read_text()
    assert Path("a.txt").read_text() == Path("b.txt").read_text()


def test_a_preset_on_a_drive_may_name_its_response_with_two_leading_backslashes():
    write("h.wav", np.ones((1, 1)))
    Path("p.json").write_text(json.dumps({"ir": "\\\\?\\" + on_drive("h.wav"), "normalize": "none"}))
    faltung(f"kernel --preset '{on_drive('p.json')}' -o k.txt")
    assert Path("k.txt").read_text() == "1\n"


def test_wildcards_are_expanded_by_the_command():
    for name in ["in/a.wav", "in/B.WAV", "in/c.wave", "in/sub/d.wav"]:
        write(name, noise(100), format="WAV")

    done = faltung(f"apply 'in\\*.wav' 'in\\s?b\\*' {SAME} --out-dir out --json")
    assert [line["input"] for line in json_lines(done)] == ["in\\B.WAV", "in\\a.wav", "in\\sub\\d.wav"]
    refused(f"apply '*.flac' {SAME} --out-dir out", 1, "*.flac", "no file matches")
    refused(f"apply 'in\\*.wav' {SAME} -o y.wav", 2, "--out-dir")


@pytest.mark.parametrize("first, second", [("take.wav", "TAKE.wav"), ("über.wav", "Über.wav")])
def test_names_that_differ_only_in_case_are_one_file(first, second):
    x = write(f"a/{first}", noise(100))
    write(f"b/{second}", noise(100, seed=1))
    refused(f"apply a b {SAME} --out-dir out --force", 2, "would both be written")
    refused(f"apply a/{first} {SAME} -o A/{second}", 1, "--force")
    refused(f"apply b --ir a/{first} --out-dir A --force", 2, "is an input")
    assert np.array_equal(read(f"a/{first}"), x)


def test_pipes_are_binary():
    # Line feeds, returns, and the Ctrl-Z that ends a text file.
    x = np.frombuffer(b"\n\r\r\n\x1a\n" * 1000, "<i2")[:, None] / 32768
    Path("x.wav").write_bytes(wav_bytes(pcm16(x)))
    shell(f"cat x.wav | faltung apply - {SAME} -o - | cat > y.wav; faltung convolve 1,2 3 > y.txt")
    assert np.array_equal(read("y.wav"), x)
    assert Path("y.txt").read_bytes() == b"3\n6\n"
    faltung(f"apply x.wav {SAME} -o NUL")
    assert sorted(os.listdir()) == ["x.wav", "y.txt", "y.wav"]


def test_a_file_may_replace_itself():
    x = write("x.wav", noise(300000))
    Path("half.txt").write_text("0.5")
    faltung("apply x.wav --mask half.txt -o X.WAV --force")
    assert np.array_equal(read(next(Path().glob("?.[wW]*"))), x / 2)
    assert len(os.listdir()) == 2


def test_a_file_that_another_program_has_open_is_read_but_not_replaced():
    write("x.wav", noise(100))
    old = write("y.wav", noise(100, seed=1))

    with subprocess.Popen(["wine", BUILD / "bin/hold-open.exe", "y.wav"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as player:
        assert player.stdout.readline().strip() == b"open"
        refused(f"apply x.wav {SAME} -o y.wav --force", 1, "y.wav", "close the program")
        faltung(f"apply y.wav {SAME} -o copy.wav")

    assert np.array_equal(read("y.wav"), old) and np.array_equal(read("copy.wav"), old)
    faltung(f"apply x.wav {SAME} -o y.wav --force")


def in_a_console(words, when_busy=None):
    """Returns the status, and all that a console of 60 columns was sent."""
    child, terminal = pty.fork()

    if child == 0:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 24, 60, 0, 0))
        os.execv(FALTUNG, [FALTUNG, *words.split()])

    shown = b""

    try:
        while piece := os.read(terminal, 65536):
            if when_busy and b"%" in piece and b"%" not in shown:
                os.write(terminal, when_busy)

            shown += piece
    except OSError:
        pass

    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), shown.decode()


def test_a_console_gets_a_progress_bar_and_letters_of_any_kind():
    write("x.wav", noise(2000000, 2), subtype="PCM_16")
    status, shown = in_a_console("apply x.wav --room 2 -o Größe-Ελ.ogg")
    text = re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", " ", shown)
    assert status == 0 and "Größe-Ελ.ogg" in text
    assert re.search(r"\[#*-+\] +\d+%", text) and "left" in text


def test_ctrl_c_leaves_the_old_file_alone():
    write("x.wav", noise(12000000, 2), subtype="PCM_16")
    Path("y.ogg").write_text("old")
    status, _ = in_a_console("apply x.wav --room 2 -o y.ogg --force", when_busy=b"\x03")

    # Windows removes an open file as its process goes, which may be a moment after the status is known.
    for _ in range(500):
        time.sleep(0.01 * (len(os.listdir()) > 2))

    assert status != 0 and sorted(os.listdir()) == ["x.wav", "y.ogg"] and Path("y.ogg").read_text() == "old"


def test_a_suggested_command_is_quoted_for_powershell():
    write("x.wav", noise(3000))
    shell("ffmpeg -v error -i x.wav \"it's here.m4a\"")
    refused(f"apply \"it's here.m4a\" {SAME} -o y.wav", 1, "ffmpeg -i 'it''s here.m4a'")
