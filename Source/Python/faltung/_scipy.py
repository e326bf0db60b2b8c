"""Two functions of SciPy, with its arguments."""

from __future__ import annotations

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core
from ._arrays import Samples, contiguous

EDGES = {"reflect": "reflect", "grid-mirror": "reflect", "constant": "zero", "grid-constant": "zero",
         "nearest": "nearest", "mirror": "mirror", "wrap": "wrap", "grid-wrap": "wrap"}


def real_array(name: str, values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)

    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name}: it holds {array.dtype}, and only real numbers are taken")

    return array


def convolve(a: ArrayLike, b: ArrayLike, mode: str = "full") -> Samples:
    """As scipy.signal.fftconvolve in one dimension, for finite real numbers. `mode` is full, same or valid."""
    first, second = real_array("a", a), real_array("b", b)

    if first.ndim != 1 or second.ndim != 1:
        raise ValueError(f"a and b have to be one-dimensional, and their shapes are {first.shape} and {second.shape}")

    if mode not in ("full", "same", "valid"):
        raise ValueError(f"mode: {mode!r} is not one of full, same, valid")

    if first.size == 0 or second.size == 0:
        return np.array([])

    is_single = all(array.dtype.kind == "f" and array.itemsize <= 4 for array in (first, second))
    dtype = np.float32 if is_single else np.float64
    full: Samples = np.asarray(_core.convolve(contiguous(first, dtype), contiguous(second, dtype)))[:, 0]
    size = {"full": full.size, "same": first.size, "valid": abs(first.size - second.size) + 1}[mode]
    return full[(full.size - size) // 2:][:size]


def gaussian_filter1d(input: ArrayLike, sigma: float, axis: int = -1, order: int = 0,
                      output: NDArray[Any] | DTypeLike | None = None, mode: str = "reflect", cval: float = 0.0,
                      truncate: float = 4.0, radius: int | None = None, gaps: str = "fail") -> NDArray[Any]:
    """As scipy.ndimage.gaussian_filter1d, for real numbers, in a time that hardly depends on sigma.

    NaN is refused, unless `gaps` is "renormalize". Each result is then divided by the weights that fell on values, and
    is NaN only where none did.
    """
    array = real_array("input", input)

    if radius is None and 0 <= truncate * sigma < math.inf:
        radius = int(truncate * sigma + 0.5)

    for name, value, is_right, wanted in [
            ("sigma", sigma, 0 < sigma < math.inf, "a positive number"),
            ("truncate", truncate, radius is not None, "a number from 0 up"),
            ("order", order, isinstance(order, numbers.Integral) and 0 <= order <= 100, "a whole number from 0 to 100"),
            ("radius", radius, isinstance(radius, numbers.Integral) and radius >= 0, "a whole number from 0 up"),
            ("mode", mode, mode in EDGES, "one of " + ", ".join(EDGES)),
            ("cval", cval, math.isfinite(cval), "a finite number"),
            ("gaps", gaps, gaps == "fail" or (gaps, order) == ("renormalize", 0), "fail, or renormalize at order 0")]:
        if not is_right:
            raise ValueError(f"{name}: {value!r} is not {wanted}")

    if isinstance(output, np.ndarray) and output.shape != array.shape:
        raise ValueError(f"output: its shape is {output.shape}, and that of the input {array.shape}")

    rows = contiguous(np.moveaxis(array, axis, -1), np.float64)

    if rows.size:
        rows = np.asarray(_core.smooth_rows(rows.reshape(-1, rows.shape[-1]), sigma, radius or 0, order, EDGES[mode],
                                            cval, gaps == "renormalize")).reshape(rows.shape)

    result = np.moveaxis(rows, -1, axis)
    dtype = output.dtype if isinstance(output, np.ndarray) else np.dtype(array.dtype if output is None else output)

    # SciPy cuts off the fraction. Here a whole number that rounding has left just too small is not cut to the next.
    if dtype.kind in "biu":
        rounding = 1e-13 * np.abs(result).max(initial=0)
        result = np.trunc(result + np.copysign(rounding, result)).astype(np.int64 if dtype != np.uint64 else dtype)

    if not isinstance(output, np.ndarray):
        return result.astype(dtype, order="C", copy=False)

    output[...] = result
    return output
