"""From Python's values to what the library takes, and back."""

from __future__ import annotations

import json
import os
import reprlib
import sys
import warnings
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Samples = NDArray[np.floating[Any]]
MOST_CHANNELS = 64
ARRAY_KEYWORDS = ("ir", "second", "mask")


class FaltungWarning(UserWarning):
    """The work was done, but the result is probably not what was meant."""


def warn(message: str) -> None:
    """Warns of the line that called this package."""
    level = 1
    frame: FrameType | None = sys._getframe()

    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1

    warnings.warn(message, FaltungWarning, level)


def contiguous(array: NDArray[Any], dtype: type) -> Samples:
    result: Samples = np.require(array, dtype, ["C", "A"])
    return result


def as_frames(name: str, values: ArrayLike, channels: int | None = None) -> Samples:
    """Frames by channels. Unless the channels are known, a shape that is plainly the other way round is refused."""
    array = np.asarray(values)

    if array.dtype.kind != "f":
        advice = "; divide integer samples by their full scale, such as 32768" if array.dtype.kind in "iu" else ""
        raise ValueError(f"{name}: it holds {array.dtype}, and audio is float32 or float64{advice}")

    frames = array[:, None] if array.ndim == 1 else array

    if frames.ndim != 2 or frames.shape[1] == 0:
        raise ValueError(f"{name}: its shape is {array.shape}, and audio is frames by channels, or one-dimensional")

    length, width = frames.shape

    if width != channels and 0 < length < width and (width > 24 or length == channels):
        raise ValueError(f"{name}: its shape is {array.shape}, which looks like channels by frames; pass {name}.T")

    if channels not in (None, width):
        raise ValueError(f"{name}: it has {width} channels, and the effect was made for {channels}")

    return contiguous(frames, np.float32 if array.itemsize <= 4 else np.float64)


def as_audio(result: _core.Result, may_be_flat: bool) -> Samples:
    frames: Samples = np.asarray(result)
    return frames[:, 0] if may_be_flat and frames.shape[1] == 1 else frames


def whole_number(name: str, value: Any, most: int) -> int:
    if not isinstance(value, (int, float, np.integer, np.floating)) or not 1 <= float(value) <= most or value % 1:
        raise ValueError(f"{name}: {reprlib.repr(value)} is not a whole number from 1 to {most}")

    return int(value)


def is_array(keyword: str, value: Any) -> bool:
    """As opposed to the name of a file, or a list of those."""
    first = value[0] if isinstance(value, (list, tuple)) and value else value
    return keyword in ARRAY_KEYWORDS and value is not None and not isinstance(first, (str, os.PathLike))


def as_json(keyword: str, value: Any) -> str:
    def plain(other: Any) -> Any:
        if isinstance(other, (np.generic, np.ndarray)):
            return other.tolist()

        if isinstance(other, os.PathLike):
            return os.fspath(other)

        raise ValueError(f"`{keyword}`: it takes a string, a number, a bool or a list, and not {type(other).__name__}")

    # A preset has several places as strings.
    if keyword == "mic_at" and not isinstance(value, str) and any(np.ndim(each) == 1 for each in np.atleast_1d(value)):
        value = [",".join(map(str, place)) for place in value]

    return json.dumps(value, default=plain)


def as_taps(keyword: str, value: Any) -> Samples:
    """Whole numbers in a list or a mask are meant as they are. As an IR, an array of integers is more likely PCM."""
    if isinstance(value, (list, tuple)) and any(np.shape(each) != np.shape(value[0]) for each in value):
        raise ValueError(f"{keyword}: it is not one array; give the taps alone, and their rate as ir_rate")

    taps = np.asarray(value)
    is_meant = taps.dtype.kind in "iu" and (keyword == "mask" or isinstance(value, (list, tuple)))
    return contiguous(as_frames(keyword, taps.astype(np.float64) if is_meant else taps), np.float64)


def request_for(settings: dict[str, Any]) -> _core.Request:
    """A value that is None is not given."""
    arrays = {keyword: as_taps(keyword, value) for keyword, value in settings.items() if is_array(keyword, value)}
    return _core.Request({keyword: as_json(keyword, value) for keyword, value in settings.items()
                          if value is not None and keyword not in arrays}, arrays)
