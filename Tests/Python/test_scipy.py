"""convolve and gaussian_filter1d against SciPy's."""

import numpy as np
import pytest
from scipy import ndimage, signal

import faltung

RANDOM = np.random.default_rng(1)
MODES = ["reflect", "constant", "nearest", "mirror", "wrap", "grid-mirror", "grid-constant", "grid-wrap"]


def assert_same(actual, expected, tolerance=1e-12):
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    assert np.abs(actual - expected.astype(float)).max(initial=0) <= tolerance * np.abs(expected).max(initial=0)


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
@pytest.mark.parametrize("sizes", [(1, 1), (5, 4), (4, 5), (6, 3), (3000, 200), (201, 3000), (70000, 9000), (0, 3)])
def test_convolve_over_modes_and_sizes(mode, sizes):
    a, b = (RANDOM.normal(size=size) for size in sizes)
    assert_same(faltung.convolve(a[::-1], list(b), mode), signal.fftconvolve(a[::-1], b, mode))


@pytest.mark.parametrize("dtypes", ["ff", "fd", "fi", "hh", "ee", "Bd", "??"])
def test_convolve_over_dtypes(dtypes):
    a, b = (RANDOM.integers(0, 9, size).astype(dtype) for size, dtype in zip((900, 300), dtypes))
    assert_same(faltung.convolve(a, b), signal.fftconvolve(a, b), 1e-6)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("order", [0, 1, 2, 5])
@pytest.mark.parametrize("shape, axis, sigma", [((1,), 0, 2), ((7, 3, 5), 1, 3.5), ((30, 4), 0, 0.8),
                                                ((2, 9000), -1, 3), ((40000,), 0, 300), ((0, 3), 0, 1)])
def test_gaussian_over_modes_orders_and_axes(mode, order, shape, axis, sigma):
    x = RANDOM.normal(size=shape)
    actual = faltung.gaussian_filter1d(x, sigma, axis, order, None, mode, 1.5)
    expected = ndimage.gaussian_filter1d(x, sigma, axis, order, None, mode, 1.5)
    assert actual.shape == shape and np.allclose(actual, expected, rtol=0, atol=1e-12 * 10 ** order / sigma ** order)


@pytest.mark.parametrize("dtype", ["float32", "int16", "uint8", "int64"])
def test_gaussian_over_dtypes_and_outputs(dtype):
    x = RANDOM.integers(0, 200, (50, 60)).astype(dtype)

    for options in [{}, {"output": float}, {"truncate": 1.5}, {"radius": 9}]:
        assert_same(faltung.gaussian_filter1d(x, 2, **options), ndimage.gaussian_filter1d(x, 2, **options), 1e-7)

    expected = ndimage.gaussian_filter1d(x, 2, 0)
    assert faltung.gaussian_filter1d(x, 2, 0, output=x) is x
    assert_same(x, expected, 1e-7)


@pytest.mark.parametrize("value", [7, -7, 10 ** 6, 10 ** 8])
@pytest.mark.parametrize("sigma", [3, 300])
def test_a_constant_integer_stays_as_it_is(value, sigma):
    assert np.all(faltung.gaussian_filter1d(np.full(5000, value), sigma) == value)


@pytest.mark.parametrize("mode", MODES[:5])
def test_gaps_are_smoothed_across(mode):
    x = RANDOM.normal(size=(3, 500))
    x[1:, ::7] = x[2, 100:200] = np.nan
    sums = ndimage.gaussian_filter1d(np.nan_to_num(x), 4, mode=mode, cval=2)
    weights = ndimage.gaussian_filter1d(np.isfinite(x) * 1.0, 4, mode=mode, cval=1)

    with np.errstate(invalid="ignore"):
        assert np.allclose(faltung.gaussian_filter1d(x, 4, mode=mode, cval=2, gaps="renormalize"), sums / weights,
                           rtol=0, atol=1e-9, equal_nan=True)


@pytest.mark.parametrize("call, word", [
    (lambda: faltung.convolve([1, np.nan], [1]), "NaN"), (lambda: faltung.convolve([1j], [1]), "complex"),
    (lambda: faltung.convolve([[1]], [[1]]), "one-dimensional"), (lambda: faltung.convolve([1], [1], "all"), "mode"),
    (lambda: faltung.gaussian_filter1d([1, np.nan], 1), "gaps"), (lambda: faltung.gaussian_filter1d([1], 0), "sigma"),
    (lambda: faltung.gaussian_filter1d([np.inf], 1, gaps="renormalize"), "infinite"),
    (lambda: faltung.gaussian_filter1d([1], 1e12), "sigma"), (lambda: faltung.gaussian_filter1d([1], 1, 3), "axis"),
    (lambda: faltung.gaussian_filter1d([1], 1, order=1, gaps="renormalize"), "gaps")])
def test_what_they_do_not_take_is_refused(call, word):
    with pytest.raises(ValueError, match=word):
        call()
