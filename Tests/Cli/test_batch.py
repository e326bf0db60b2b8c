"""Folders, shards and resuming."""

import os
import pty
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import FALTUNG, SAME, faltung, json_lines, noise, posix_only, read, refused, shell, slashed, write

NAMES = ["a.wav", "b.WAV", "sub/c.flac", "sub/deep/ü.aiff", "sub/take1", "z.wav"]


@pytest.fixture
def library():
    for index, name in enumerate(NAMES):
        write(f"in/{name}", noise(3000 + 90000 * (index == 2), 1 + index % 2, index), (44100, 48000)[index // 2 % 2],
              "PCM_16", format={"flac": "FLAC", "aiff": "AIFF"}.get(name[-4:], "WAV"))

    for name, contents in [("notes.txt", b"hello"), ("._a.wav", b"\0\5\x16\7"), ("cover.jpg", b"\xff\xd8\xff\xe0"),
                           ("utf16.txt", "hi".encode("utf-16")), (".faltung-0.part", Path("in/a.wav").read_bytes())]:
        Path("in", name).write_bytes(contents)


def tree(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_a_tree_is_mirrored_with_the_bytes_of_single_runs(library):
    done = faltung("apply in --preset room --out-dir out --json --jobs 3")
    assert [slashed(line["output"]) for line in json_lines(done)] == [f"out/{name}" for name in NAMES]
    assert sorted(tree("out")) == sorted(NAMES)
    assert "\r" not in done.stderr

    for line in json_lines(done):
        line.update(input=slashed(line["input"]), output=slashed(line["output"]))
        assert (line["status"], line["error"], line["frames"]) == ("ok", None, len(read(line["output"])))
        assert abs(line["peak_db"] - 20 * np.log10(abs(read(line["output"])).max())) < 0.01
        single = "one" + (Path(line["input"]).suffix.lower() or ".wav")
        faltung(f"apply {line['input']} --preset room --jobs 1 --force -o {single}")
        assert Path(single).read_bytes() == Path(line["output"]).read_bytes()


def test_shards_under_gnu_parallel_give_the_bytes_of_one_run(library):
    faltung("apply in --preset room --out-dir whole")
    done = shell("parallel --will-cite faltung apply in --preset room --out-dir parts --json --shard {}/4 ::: 1 2 3 4")
    assert len(json_lines(done)) == len(NAMES)
    assert tree("parts") == tree("whole")
    refused("apply in --preset room --out-dir x --shard 0/4", 2, "--shard")


@posix_only
def test_a_bad_file_is_reported_and_the_rest_go_on(library):
    Path("in/broken.wav").write_bytes(b"RIFF\0\0")
    Path("in/dangling.wav").symlink_to("gone")
    Path("in/sub/loop").symlink_to("..")
    done = faltung(f"apply in {SAME} --out-dir out --json --quiet", 1)
    assert [line["input"] for line in json_lines(done) if line["status"] == "failed"] == [
        "in/broken.wav", "in/dangling.wav"]
    assert done.stderr.count("\n") == 2
    assert sorted(tree("out")) == sorted(NAMES)


def test_outputs_that_collide_are_refused_before_any_work(library):
    write("other/a.wav", noise(10))
    write("in/z.flac", noise(10), subtype="PCM_16")
    write("in/in/a.wav", noise(10))
    refused(f"apply in other {SAME} --out-dir out", 2, "in/a.wav", "other/a.wav")
    refused(f"apply in {SAME} --out-dir out --format wav", 2, "z.flac", "z.wav")
    refused("apply other --ir other/a.wav --out-dir other --force", 2, "other/a.wav is an input")
    refused(f"apply in {SAME} --out-dir . --force", 2, "in/a.wav is an input")


def test_an_output_folder_inside_the_input_is_not_read_back(library):
    for _ in range(2):
        faltung(f"apply in {SAME} --out-dir ./in/sub/../out/ --force")

    assert sorted(tree("in/out")) == sorted(NAMES)


def test_dry_run_writes_nothing_and_skip_existing_resumes(library):
    done = faltung(f"apply in {SAME} --out-dir out --dry-run --save-preset p.json")
    assert "in/a.wav -> out/a.wav" in slashed(done.stdout)
    assert os.listdir() == ["in"]

    faltung(f"apply in/a.wav in/z.wav {SAME} --out-dir out")
    statuses = [line["status"] for line in json_lines(faltung(f"apply in {SAME} --out-dir out --skip-existing --json"))]
    assert statuses == ["skipped", "ok", "ok", "ok", "ok", "skipped"]


@posix_only
def test_a_name_that_is_not_utf8_still_gives_json():
    write("in/a.wav", noise(10))
    os.rename(b"in/a.wav", b"in/\xff\n.wav")
    assert json_lines(faltung(f"apply in {SAME} --out-dir out --json"))[0]["status"] == "ok"
    assert os.listdir(b"out") == [b"\xff\n.wav"]


@posix_only
def test_a_terminal_gets_a_progress_bar():
    write("x.wav", noise(2000000, 2), subtype="PCM_16")
    ours, theirs = pty.openpty()
    subprocess.run([FALTUNG, *"apply x.wav --room 20 --min-phase -o y.ogg".split()], stderr=theirs, check=True)
    shown = os.read(ours, 65536).decode()
    assert "\r[" in shown and "%" in shown and " left" in shown


def test_a_doubt_about_the_response_is_printed_once_and_is_in_every_line():
    write("late.wav", np.pad(noise(100), ((24000, 0), (0, 0))))

    for name in "ab":
        write(f"in/{name}.wav", noise(100))

    done = faltung("apply in --ir late.wav --out-dir out --json")
    assert done.stderr.count("warning: late.wav: a lead-in of 500 ms") == 1
    assert ["--start onset" in line["warnings"][0] for line in json_lines(done)] == [True, True]
    assert "warning" not in faltung("apply in --ir late.wav --start onset --out-dir out --force").stderr


def test_work_in_place_cannot_be_resumed():
    write("in/a.wav", noise(100))

    for place in ["in --out-dir in", "in/a.wav --out-dir in/../in", "in/a.wav -o in/a.wav"]:
        refused(f"apply {place} {SAME} --skip-existing", 2, "a.wav", "cannot be resumed")

    assert "1 file written" in faltung(f"apply in --out-dir in --format flac {SAME} --skip-existing").stderr
