"""Nothing is lost, and no limit is found out by running out of memory."""

import os
import signal
import struct
import subprocess
import threading
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

from support import (FALTUNG, IS_WINDOWS, SAME, faltung, noise, pcm16, posix_only, read, refused, shell, slashed,
                     wav_bytes, write)

# Wine itself takes more address space than this.
MEMORY_CAP = "" if IS_WINDOWS else "ulimit -v 1000000;"


def start_and_stall():
    """It has written part of y.wav's replacement, and waits for more input."""
    process = subprocess.Popen([FALTUNG, *f"apply - {SAME} -o y.wav --force".split()], stdin=subprocess.PIPE,
                               preexec_fn=lambda: [signal.signal(s, signal.SIG_DFL)
                                                   for s in (signal.SIGINT, signal.SIGHUP)])
    process.stdin.write(wav_bytes(pcm16(noise(400000)), size=0))
    process.stdin.flush()

    while not any(path.stat().st_size > 1000 for path in Path().glob(".faltung-*")):
        assert process.poll() is None
        time.sleep(0.01)

    return process


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interruption_leaves_the_old_file_alone(number):
    Path("y.wav").write_text("old")
    process = start_and_stall()
    process.send_signal(number)
    assert process.wait() == -number
    assert os.listdir() == ["y.wav"] and Path("y.wav").read_text() == "old"


def test_what_a_kill_leaves_is_no_input_and_no_result_and_goes_away():
    process = start_and_stall()
    process.kill()
    process.wait()
    x = write("in/y.wav", noise(100))
    assert not Path("y.wav").exists()
    assert slashed(faltung(f"apply . {SAME} --out-dir out --dry-run").stdout) == "./in/y.wav -> out/in/y.wav\n"

    faltung(f"apply in {SAME} --out-dir . --skip-existing")
    assert sorted(os.listdir()) == ["in", "y.wav"]
    assert np.array_equal(read("y.wav"), x)


@posix_only
@pytest.mark.parametrize("name", ["y.wav", "y.flac", "y.ogg", "y.mp3", "y.aiff"])
@pytest.mark.parametrize("lacking", [1, 20])
def test_a_failed_write_leaves_the_old_file(name, lacking):
    write("x.wav", noise(200000, 2), subtype="PCM_16")
    faltung(f"apply x.wav {SAME} -o {name}")
    kilobytes = (Path(name).stat().st_size + 1023) // 1024 - lacking
    Path(name).write_text("old")
    refused(f"apply x.wav {SAME} -o {name} --force", 1, name, "cannot write", before=f"ulimit -f {kilobytes};")
    assert Path(name).read_text() == "old"


def test_a_full_device_is_an_error():
    write("x.wav", noise(1000))
    refused(f"apply x.wav {SAME} -o - > /dev/full", 1, "standard output", "No space")
    refused("convolve 1,2 3 > /dev/full", 1, "standard output", "No space")


@posix_only
def test_writing_over_the_input_needs_force_and_keeps_links_and_permissions():
    x = write("x.wav", noise(300000))
    os.chmod("x.wav", 0o640)
    Path("link.wav").symlink_to("x.wav")
    refused(f"apply x.wav {SAME} -o x.wav", 1, "--force")
    faltung("apply x.wav --mask <(echo 0.5) -o link.wav --force")
    assert np.array_equal(read("x.wav"), x / 2)
    assert Path("link.wav").is_symlink() and Path("x.wav").stat().st_mode & 0o777 == 0o640


@pytest.mark.skipif(IS_WINDOWS or not hasattr(os, "setxattr"), reason="it needs Linux's calls")
def test_a_replaced_file_keeps_owner_mode_and_attributes_and_its_twin_is_private():
    Path("y.wav").write_text("old")
    owner = (1234, 2345) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown("y.wav", *owner)
    os.setxattr("y.wav", "user.rating", b"5")
    os.chmod("y.wav", 0o440)

    process = start_and_stall()
    assert [path.stat().st_mode & 0o777 for path in Path().glob(".faltung-*")] == [0o400]
    process.stdin.close()
    assert process.wait() == 0 and len(read("y.wav")) == 400000

    status = os.stat("y.wav")
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owner, 0o440)
    assert os.getxattr("y.wav", "user.rating") == b"5"


def test_no_output_goes_over_the_kernel_or_another_output():
    write("x.wav", noise(100))
    h = write("h.wav", noise(10))
    os.link("h.wav", "same.wav")

    for words in ["--ir h.wav -o h.wav", "--mask h.wav -o ./h.wav", "--ir h.wav -o same.wav",
                  "--ir h.wav -o y.wav --save-preset h.wav", "--ir h.wav -o y.wav --save-preset y.wav"]:
        refused(f"apply x.wav {words} --force", 2, "written over")

    assert np.array_equal(read("h.wav"), h)


def test_a_command_that_fails_leaves_none_of_its_files():
    write("x.wav", noise(100))
    Path("h.txt").write_text("1e60\n")
    refused("kernel --ir h.txt -o k.f32", 1, "too large")

    for words in ["kernel --room 1 -o k.wav", "info --room 1 --plot k.svg", "apply x.wav --room 1 -o y.wav"]:
        refused(f"{words} --save-preset nowhere/p.json", 1, "p.json")

    refused("kernel --ir - -o k.wav --save-preset p.json < x.wav", 2, "standard input")


@posix_only
@pytest.mark.parametrize("words", [f"apply - {SAME} -o -", "convolve - 1"])
def test_pipes_that_do_not_block_are_waited_for(words):
    data = wav_bytes(pcm16(noise(200000))) if "apply" in words else b"12345\n" * 100000
    (their_input, feed), (drain, their_output) = os.pipe(), os.pipe()
    os.set_blocking(their_input, False)
    os.set_blocking(their_output, False)
    process = subprocess.Popen([FALTUNG, *words.split()], stdin=their_input, stdout=their_output)
    feeder = subprocess.Popen(["sh", "-c", "sleep 0.3; cat"], stdin=subprocess.PIPE, stdout=feed)

    for descriptor in (their_input, feed, their_output):
        os.close(descriptor)

    threading.Thread(target=feeder.communicate, args=[data]).start()
    time.sleep(0.8)

    with open(drain, "rb") as output:
        assert output.read()[44:] == data[44:]

    assert process.wait() == 0


@pytest.mark.parametrize("dry", ["", "--dry-run"])
def test_a_dry_run_fails_where_the_run_does(dry):
    for rate, channels, name, words in [(44100, 1, "y.opus", "24 or 48 kHz"), (96000, 1, "y.mp3", "44.1 or 48 kHz"),
                                        (48000, 3, "y.mp3", "up to 2 channels"), (48000, 9, "y.flac", "up to 8"),
                                        (384000, 1, "y.ogg", "200 kHz"), (705600, 1, "y.flac", "655350")]:
        write("x.wav", noise(100, channels), rate)
        assert words in faltung(f"apply x.wav {SAME} -o {name} {dry}", 1).stderr

    faltung(f"apply x.wav {SAME} --out-dir x.wav/out {dry}", 1)

    if not IS_WINDOWS:
        Path("locked").mkdir(0o555)
        as_user = "setpriv --bounding-set -dac_override" if os.geteuid() == 0 else ""

        for place in ["-o locked/y.wav", "--out-dir locked/new"]:
            assert "Permission denied" in shell(f"{as_user} faltung apply x.wav {SAME} {place} {dry}", 1).stderr

    assert [path.name for path in Path().rglob("*.*")] == ["x.wav"]


@posix_only
def test_a_link_is_never_replaced_by_the_output():
    x = write("x.wav", noise(100))
    Path("loop.wav").symlink_to("loop.wav")
    Path("ahead.wav").symlink_to("new.wav")
    refused(f"apply x.wav {SAME} -o loop.wav", 1, "loop.wav", "link")
    faltung(f"apply x.wav {SAME} -o ahead.wav")
    assert Path("ahead.wav").is_symlink() and np.array_equal(read("new.wav"), x)


@pytest.mark.parametrize("words, limit", [
    ("apply x.wav --gaussian 1e9", "2^24"), ("apply x.wav --gaussian 0.0001Hz", "2^24"),
    ("apply x.wav --gaussian 1 --radius 1e15", "2^24"), ("apply x.wav --room 1 --predelay 9999s", "2^24"),
    ("apply x.wav --room 1e6", "2^24"), ("apply x.wav --ir slow.wav", "2^24"), ("apply x.wav --ir long.wav", "2^24"),
    ("apply x.wav --ir long.f32", "2^24"), ("apply x.wav --ir long.txt", "2^24"), ("apply x.wav --ir row.txt", "2^24"),
    ("apply x.wav --ir lying.flac", "2^24"), ("apply wide.wav --room 1", "64 channels"),
    ("apply x.wav --ir wide.wav", "64 channels"), ("apply many.wav --gaussian 40s", "2^28"),
    ("kernel --room 10 --rate 10000kHz", "2^24"), ("sweep --duration 1e5s", "2^24"),
    ("deconvolve x.wav --sweep x.wav --length 1e12", "2^24")])
def test_limits_are_refused_under_a_memory_cap(words, limit):
    write("x.wav", noise(100))
    write("slow.wav", noise(1000), 1)
    write("wide.wav", noise(10, 65))
    write("many.wav", noise(10, 64))
    write("lying.flac", noise(100), subtype="PCM_16")
    flac = bytearray(Path("lying.flac").read_bytes())
    flac[22:26] = b"\xff" * 4
    Path("lying.flac").write_bytes(flac)
    Path("long.wav").write_bytes(wav_bytes(b"", size=0))
    shell("truncate -s 2G long.wav long.f32")

    if ".txt" in words:
        Path(words.split()[-1]).write_text(("1\n" if "long" in words else "1,") * 20000000)

    refused(f"{words} -o y.wav", 1, limit, before=MEMORY_CAP)


def test_a_header_that_claims_too_much_takes_no_memory():
    Path("h.wav").write_bytes(wav_bytes(struct.pack("<2h", 16384, 8192), size=0xF0000000))
    assert "cut short" in shell(f"{MEMORY_CAP} faltung kernel --ir h.wav --normalize none -o y.txt").stderr
    assert Path("y.txt").read_text() == "0.5\n0.25\n"


@pytest.mark.skipif("FALTUNG_LONG_TESTS" not in os.environ, reason="it writes 4 GiB; set FALTUNG_LONG_TESTS")
def test_past_4_gib_a_wav_becomes_rf64():
    frames = 2 ** 29 + 1000
    Path("x.wav").write_bytes(wav_bytes(b"", size=0))
    os.truncate("x.wav", 44 + 2 * (frames - 1))

    with open("x.wav", "ab") as file:
        file.write(struct.pack("<h", 16384))

    faltung(f"apply x.wav {SAME} --bits double -o y.wav")
    assert soundfile.info("y.wav").format == "RF64"
    assert list(soundfile.read("y.wav", start=frames - 2)[0]) == [0, 0.5]
    assert f"duration_ts={frames}" in shell("ffprobe -show_streams y.wav").stdout
    os.remove("y.wav")
