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
