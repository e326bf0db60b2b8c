"""`convolve` and `dft`."""

import io
import math
import random
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

from support import error_db, faltung, refused, shell


def numbers(done):
    return np.loadtxt(io.StringIO(done.stdout), ndmin=2)


@pytest.mark.parametrize("words, expected", [
    ("1,2,3 4,5", "4 13 22 15"), ("-1,2 -3", "3 -6"), ("-.5,1 2,-4e0", "-1 4 -4"),
    ("1,2,3 4,5 --correlate", "12 23 14 5"), ("4294967295 -4294967297", "-18446744073709551615"),
    ("9007199254740993 1,1", "9007199254740993 9007199254740993"), ("1e19 1e3", "1e+22"), ("0,-0.0 -1.5", "0 0")])
def test_inline_lists(words, expected):
    assert faltung(f"convolve {words}").stdout.split() == expected.split()


def test_integers_are_exact_or_refused():
    random.seed(1)
    a, b = ([random.randint(-2 ** 26, 2 ** 26) for _ in range(count)] for count in (1500, 700))
    Path("a.txt").write_text("\n".join(map(str, a)))
    Path("b.txt").write_text(" ".join(map(str, b)))
    expected = np.convolve(np.array(a, object), np.array(b, object))
    assert [int(line) for line in shell("cat a.txt | faltung convolve - b.txt").stdout.split()] == list(expected)

    row = ",".join(str(math.comb(33, k)) for k in range(34))
    assert faltung(f"convolve {row} {row}").stdout.split() == [str(math.comb(66, k)) for k in range(67)]
    refused("convolve 4294967296 4294967296", 1, "64 bits")
    refused("convolve 18446744073709551616 1", 1, "64 bits")


@pytest.mark.parametrize("edge", ["reflect", "zero", "nearest", "mirror", "wrap"])
def test_smoothing_a_column_agrees_with_scipy(edge):
    x = np.random.default_rng(0).normal(size=30)
    rows = "".join(f"Mo {i};{value:.17g};1\n" for i, value in enumerate(x))
    Path("t.csv").write_text("Tag;Höhe;n\n" + rows.replace(".", ","), "cp1252")
    done = shell(f"faltung convolve t.csv --column Höhe --gaussian 12 --edge {edge}")
    expected = ndimage.gaussian_filter1d(x, 12, mode="constant" if edge == "zero" else edge)
    assert error_db(numbers(done)[:, 0], expected) < -270


def test_the_other_edges():
    assert np.allclose(numbers(faltung("convolve 5,5,5 --gaussian 2 --edge renormalize")), 5)
    assert np.allclose(numbers(faltung("convolve 1,2,3,4,5 --gaussian 2 --radius 1 --edge discard"))[:, 0], [2, 3, 4])


@pytest.mark.parametrize("edge", ["reflect", "zero", "nearest", "mirror", "wrap", "renormalize", "discard"])
def test_gaps_are_smoothed_over_by_the_weights_that_fell_on_values(edge):
    x = np.random.default_rng(0).normal(size=400)
    x[[0, 5, 6, 50, 399]] = x[100:350] = np.nan
    words = ["", "NA", "n/a", "NaN", "null"]
    rows = [f"{i},{value:.17g}" if value == value else f"{i},{words[i % 5]}" for i, value in enumerate(x)]
    rows[50], rows[6] = "", ","
    Path("t.csv").write_text("day,level\n" + "\n".join(rows))

    def smooth(values, outside):
        mode = edge if edge in ("reflect", "nearest", "mirror", "wrap") else "constant"
        return ndimage.gaussian_filter1d(values, 10, mode=mode, cval=outside, truncate=8)

    with np.errstate(invalid="ignore"):
        expected = smooth(np.nan_to_num(x), 0) / smooth(1.0 * (x == x), float(edge == "zero"))

    kept = slice(80, -80) if edge == "discard" else slice(None)
    flags = f"convolve t.csv --column level --gaussian 10 --radius 80 --edge {edge}"

    for more, wanted in [("", expected), ("--residual", x - expected)]:
        done = faltung(f"{flags} --gaps renormalize {more}")
        assert np.allclose(numbers(done)[:, 0], wanted[kept], rtol=0, atol=1e-10, equal_nan=True) and not done.stderr

    assert "nan" in done.stdout.split() and "-nan" not in done.stdout
    refused(flags, 1, "line 2", "--gaps renormalize")


def test_an_empty_row_is_passed_over_with_a_warning_or_kept_as_a_gap():
    Path("t.txt").write_text("1\n2\n\n4\n")
    done = faltung("convolve t.txt 1")
    assert done.stdout.split() == ["1", "2", "4"] and "warning: t.txt: line 3" in done.stderr
    assert numbers(faltung("convolve t.txt --gaussian 1 --radius 1 --gaps renormalize"))[2] == pytest.approx(3)
    assert numbers(faltung("convolve 2,NA,4 --gaussian 1 --radius 1 --gaps renormalize"))[1] == pytest.approx(3)
    refused("convolve t.txt 1 --gaps renormalize", 2, "--gaussian")
    refused("convolve t.txt --gaussian 1 --order 1 --gaps renormalize", 2, "--order")


def test_a_column_goes_with_whichever_file_is_a_table():
    Path("t.csv").write_text("a,b\n1,2\n3,4\n")
    Path("k.txt").write_text("1\n1\n")
    assert faltung("convolve t.csv k.txt --column b").stdout.split() == ["2", "6", "4"]
    refused("convolve t.csv k.txt", 1, "t.csv", "--column", "'b'")
    refused("convolve t.csv 1,1 --column c", 1, "t.csv", "'c'")
    refused("convolve 1,x,3 1", 1, "'x'")
    refused("convolve 1,2", 2, "--gaussian")


@pytest.mark.parametrize("length", [1, 2, 7, 64, 1009])
def test_dft_agrees_with_numpy_and_goes_back(length):
    x = np.random.default_rng(length).normal(size=length)
    np.savetxt("x.txt", x)
    assert error_db(numbers(faltung("dft x.txt")) @ [1, 1j], np.fft.fft(x)) < -280
    assert error_db(numbers(shell("faltung dft x.txt | faltung dft --inverse -")) @ [1, 1j], x + 0j) < -280
