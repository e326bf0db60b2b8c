"""The filter sets of jconvolver, against fconvolver, and those of Convolver, against their definition."""

import json
import re
import shutil
import struct
from pathlib import Path

import numpy as np
import pytest

from support import chunks_of, error_db, faltung, noise, posix_only, read, refused, shell, through, write

PACKAGED = sorted(Path("/usr/share/jconvolver/config-files").rglob("*.conf"))
needs_fconvolver = pytest.mark.skipif(not shutil.which("fconvolver"), reason="fconvolver is not installed")

CONF = """# Two inputs to three outputs
/convolver/new 2 3 64 500 0.5
/input/name 1 In.L
/impulse/read 1 1 0.5 10 5 100 2 h.wav
/impulse/copy 2 3 1 1
/impulse/dirac 1 1 -0.25 3
/impulse/hilbert 2 1 0.7 150 256
/impulse/read 1 2 1 0 0 0 1 h.wav
"""

CFG = """48000 3 2 3
0 1 0.5
2 0
h.wav
1
0.0 -1.25
1
h.wav
0
-0
0.5 1.0
h.wav
0
2.125
-0.99999
"""


def apply(words):
    assert "warning" not in faltung(f"apply x.wav {words} -o y.wav --force").stderr
    return read("y.wav")


def with_silence(samples):
    """Past the end of its input, fconvolver 1.1 goes on reading what is left in its buffer."""
    return np.pad(samples, ((0, 20000), (0, 0)))


def error_against_fconvolver(conf, ours):
    shell(f"fconvolver {conf} x.wav theirs.wav")
    theirs = read("theirs.wav")
    return error_db(np.pad(ours, ((0, len(theirs) - len(ours)), (0, 0))), theirs)


def text(name, contents, encoding="utf-8"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(contents.encode(encoding))


@needs_fconvolver
@pytest.mark.parametrize("conf", PACKAGED, ids=lambda conf: conf.stem)
def test_debians_configurations_match_fconvolver_or_name_what_is_missing(conf):
    lines = [line.split() for line in conf.read_text(errors="replace").splitlines()]
    inputs = next(int(words[1]) for words in lines if words[:1] == ["/convolver/new"])
    write("x.wav", with_silence(noise(6000, inputs)), 44100 if "44" in conf.name else 48000)

    for number, words in enumerate(lines, 1):
        if words[:1] == ["/impulse/read"] and not (conf.parent / words[8]).exists():
            return refused(f"apply x.wav --ir {conf} -o y.wav", 1, conf.name, f"line {number}:", words[8], "missing")

    # fconvolver stops at a /cd to its author's disk.
    text("own.conf", f"/cd {conf.parent}\n" + re.sub(r"(?m)^/cd.*", "", conf.read_text()))
    faltung("info own.conf")
    assert error_against_fconvolver("own.conf", apply(f"--ir {conf}")) < -100


@needs_fconvolver
@pytest.mark.parametrize("change, warning", [("", ""), ("/impulse/read 2 2 1 450 0 0 1 h.wav", "line 9: it is cut off"),
                                             ("/impulse/dirac 2 3 1 0", "line 9: it has no effect")])
def test_entries_add_copies_follow_and_all_is_cut(change, warning):
    write("x.wav", with_silence(noise(2000, 2))), write("h.wav", noise(300, 2, 1))
    text("set.conf", CONF + change)
    message = faltung("apply x.wav --ir set.conf -o y.wav").stderr
    assert warning in message and ("warning" in message) == bool(warning)
    assert error_against_fconvolver("set.conf", read("y.wav")) < -120


def test_a_cfg_mixes_delays_and_fans_out_by_its_definition():
    x, h = write("x.wav", noise(2000, 3)), write("h.wav", noise(300, 2, 1))
    text("set.cfg", CFG)
    matrix = np.zeros((300 + 120, 3, 2))

    for source, target, channel, gain in [(0, 1, 1, 1), (1, 1, 1, -0.25), (0, 0, 0, -0.5), (0, 1, 0, -1),
                                          (2, 0, 0, -0.125 * 0.99999)]:
        delay = [0, 48, 24][source] + [96, 0][target]
        matrix[delay:delay + 300, source, target] += gain * h[:, channel]

    assert error_db(apply("--ir set.cfg"), through(x, matrix)) < -120
    faltung("kernel --ir set.cfg -o k.txt")
    assert error_db(np.loadtxt("k.txt"), matrix.reshape(-1, 6)) < -280


def test_a_cfg_gives_its_rate_to_raw_files_and_its_speakers_to_the_output():
    taps = noise(300, 1, 1) * np.hanning(300)[:, None] / 10
    write("x.wav", noise(2000)), write("h.wav", taps, 44100, "DOUBLE")
    taps.astype("<f8").tofile("h.dbl")
    text("set.cfg", "44100 1 3 0xB\n0\n0 0 0\nh.dbl\n0\n0\n0 1 2\n")
    assert error_db(apply("--ir set.cfg")[:, 2:], (faltung("apply x.wav --ir h.wav --normalize none -o z.wav"),
                                                   read("z.wav"))[1]) < -120
    assert struct.unpack_from("<I", chunks_of("y.wav")[b"fmt "], 20) == (0xb,)


@pytest.mark.parametrize("extension, spelling, place", [
    ("conf", '"my h.wav"', "my h.wav"), ("conf", r"my\ h.wav", "my h.wav"), ("conf", "my h.wav # left", "my h.wav"),
    ("conf", "'Größe.wav'", "Größe.wav"), ("conf", r"Rooms\h.wav", "rooms/H.WAV"), ("conf", "/home/ann/h.wav", "h.wav"),
    ("cfg", r"C:\Users\Ann\48k\my h.wav", "48k/my h.wav"), ("cfg", '"my h.wav" // left', "my h.wav"),
    ("cfg", r"..\filters\Größe.WAV", "Größe.wav")])
@pytest.mark.parametrize("encoding, end", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\n")])
def test_sets_as_people_save_them(extension, spelling, place, encoding, end):
    plain, comment = (CONF, "# é\n\n") if extension == "conf" else (CFG, "// é\n\n")
    write("x.wav", noise(2000, 2 if extension == "conf" else 3)), write("h.wav", noise(300, 2, 1))
    text(f"plain.{extension}", plain)
    write(f"far/{place}", read("h.wav"), format="WAV")
    typed = comment + plain.replace(" ", " \t").replace("h.wav", spelling).replace("\n", "  \n").rstrip()
    text(f"far/Set.{extension.upper()}", typed.replace("\n", end), encoding)
    assert np.array_equal(apply(f"--ir far/Set.{extension.upper()}"), apply(f"--ir plain.{extension}"))


@pytest.mark.parametrize("name, old, new, parts", [
    ("set.conf", "new 2 3", "new 2 65", ["line 2:", "1 to 64"]), ("set.conf", "0.5 10", "0,5 10", ["line 4:", "point"]),
    ("set.conf", "copy 2 3", "copy 3 3", ["line 5:", "the input"]), ("set.conf", "0.7 150", "0.7 100", ["line 7:"]),
    ("set.conf", "100 2 h", "100 3 h", ["line 4:", "2 channels"]), ("set.conf", "10 5 ", "10 300 ", ["line 4:", "end"]),
    ("set.conf", "-0.25 3", "nan 3", ["line 6:", "gain"]), ("set.conf", "-0.25 3", "1 3 4", ["line 6:", "'4'"]),
    ("set.conf", "dirac", "dirak", ["line 6:", "command"]), ("set.conf", "2 3 1 1", "1 1 1 1", ["line 5:", "circle"]),
    ("set.conf", "1 h.wav", "1 slow.wav", ["line 8:", "44100"]), ("set.conf", "1 h.wav", "1 set.conf", ["line 8:"]),
    ("set.conf", "1 h.wav", "1 44k/h.wav", ["line 8:", "missing"]), ("set.conf", "/convolver", "#", ["line 4:"]),
    ("set.conf", "2 h.wav\n", "2 /left/h.wav\n/impulse/read 2 2 1 0 0 0 1 /right/h.wav\n", ["line 5:", "line 4"]),
    ("set.conf", "2 h.wav\n", "2 ../l/h.wav\n/impulse/read 2 2 1 0 0 0 1 ../r/h.wav\n", ["line 5:", "line 4"]),
    ("set.conf", "500 0.5\n", "2000000000\n/impulse/dirac 1 3 1 1999999999\n", ["line 3:", "2^24"]),
    ("set.cfg", "2.125", "3.125", ["line 14:", "0 to 2"]), ("set.cfg", "2.125", "2,125", ["line 14:", "point"]),
    ("set.cfg", "0 1 0.5", "0 1", ["line 2:", "2 delays"]), ("set.cfg", "-0.99999\n", "", ["line 15:", "ends"]),
    ("set.cfg", "48000", "96000", ["line 4:", "48000 Hz"]), ("set.cfg", "2 0\n", "9e6 0\n", ["2^24"]),
    ("set.cfg", CFG, "a.cfg\nb.cfg\n", ["list"]), ("set.cfg", "", "", ["takes 3 channels and the input has 2"])])
def test_a_faulty_set_is_refused_by_its_line(name, old, new, parts):
    write("x.wav", noise(100, 2)), write("h.wav", noise(300, 2, 1)), write("slow.wav", noise(9), 44100)
    text(name, (CONF if name.endswith("conf") else CFG).replace(old, new))
    refused(f"apply x.wav --ir {name} -o y.wav", 1, name, *parts)


def test_an_output_never_replaces_a_file_of_the_set():
    write("x.wav", noise(100, 2))
    h = write("h.wav", noise(300, 2, 1))
    text("set.conf", CONF)
    assert "h.wav" in shell("faltung apply x.wav --ir set.conf -o h.wav --force; true").stderr
    assert np.array_equal(read("h.wav"), h)


def test_plain_coefficients_under_a_sets_name_are_still_read():
    x = write("x.wav", noise(100))

    for name, taps in [("h.cfg", "0.5, 0.25"), ("h.conf", "# taps\n0.5\n0.25\n")]:
        text(name, taps)
        assert error_db(apply(f"--ir {name}"), through(x, np.array([0.5, 0.25])[:, None, None])) < -120


def test_sets_with_no_path_in_common_blend_whole_and_are_refused_in_series():
    x = write("x.wav", noise(100, 2))

    for c in (1, 2):
        text(f"{c}.conf", f"/convolver/new 2 2 64 9\n/impulse/dirac {c} {c} 1 0\n")

    assert error_db(apply("--ir 1.conf --second 2.conf"), x / 2) < -120
    refused("apply x.wav --ir 1.conf --second 2.conf --series -o z.wav", 1, "in series they are silent")


@posix_only
def test_a_sparse_set_costs_only_its_paths_and_a_large_one_is_refused_before_it_costs_any():
    x = write("x.wav", noise(100, 64))
    head = "/convolver/new 64 64 64 1000000\n"
    text("sparse.conf", head + "".join(f"/impulse/dirac {c} {c % 64 + 1} 1 100000\n" for c in range(1, 65)))
    text("dense.conf", head + "".join(f"/impulse/dirac {c // 64 + 1} {c % 64 + 1} 1 100000\n" for c in range(4096)))

    # As a whole matrix, the first would take 3.3 GB.
    shell("ulimit -d 1000000; faltung apply x.wav --ir sparse.conf -o y.wav -j 1 && faltung info sparse.conf")
    assert error_db(read("y.wav")[100000:], np.roll(x, 1, axis=1)) < -120
    refused("apply x.wav --ir dense.conf -o z.wav", 1, "4096 paths", "2^28", before="ulimit -d 100000;")


@pytest.mark.parametrize("words", ["--reverse --high-cut 3k", "--align peak --gain -6", "--min-phase --stretch 130",
                                   "--second g.wav --series", "--second g.wav --no-line-up", "--normalize loudness"])
def test_shaping_treats_a_set_as_it_does_its_matrix(words):
    write("x.wav", noise(2000, 2)), write("h.wav", noise(300, 2, 1)), write("g.wav", noise(40, 1, 2))
    text("set.conf", CONF.replace(" 2 3 ", " 2 2 ").replace("/impulse/hilbert", "#"))
    faltung("kernel --ir set.conf -o matrix.wav")
    level = "" if "normalize" in words else "--normalize none"
    assert error_db(apply(f"--ir set.conf {words} {level}"), apply(f"--ir matrix.wav {words} {level}")) < -110
    assert json.loads(faltung("info set.conf --json").stdout)["routing"] == "filter set 2x2, 3 paths"
