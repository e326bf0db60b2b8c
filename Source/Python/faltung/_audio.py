"""What the command does, on arrays."""

from __future__ import annotations

import copy
import json
import os
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import MOST_CHANNELS, FaltungWarning, Samples, as_audio, as_frames, request_for, whole_number

MOST_RATE = 10_000_000

# Each is a keyword, what stands for its value, its default and its help, as the rows of _core.settings() are.
PRESET = [("preset", "NAME|FILE", "", "A built-in or JSON preset to start from; the other keywords override it")]
RENDERING = [
    ("tail", "keep|cut|wrap|-60dB", "keep",
     "An IR rings on past the input's end, is cut there, wraps around, or lasts until it stays so far below the peak"),
    ("level", "input|-23LUFS|-1dBTP", "", "One gain that gives the input's energy, that loudness or that true peak"),
    ("precision", "single|double", "", "The arithmetic; by default single for float32, and double for float64"),
    ("jobs", "N", "1", "Threads; the result does not depend on it")]


def apply(x: ArrayLike, rate: float, **settings: Any) -> Samples:
    """Filters audio, and gives the samples that `faltung apply` would, in the dtype of x.

    x is frames by channels, or one-dimensional. The result is one-dimensional if x is and there is one output.
    """
    frames, hertz = as_frames("x", x), whole_number("rate", rate, MOST_RATE)
    effect = _core.Effect(request_for(settings), hertz, frames.shape[1])
    return as_audio(effect.render(frames), np.ndim(x) == 1)


def kernel(rate: float | None = None, channels: int | None = None, **settings: Any) -> Samples:
    """The taps that `apply` would use for audio of that rate and those channels, as `faltung kernel` writes them.

    They are float64, and frames by paths, or one-dimensional for one path. The defaults are those of the IR.
    """
    return as_audio(kernel_request(settings).kernel(rate_or_none(rate), channels if channels is None else
                                                    whole_number("channels", channels, MOST_CHANNELS)), True)


def measure(h: ArrayLike | str | os.PathLike[str], rate: float | None = None, **settings: Any) -> dict[str, Any]:
    """Measures an impulse response at the level that it has, and gives the keys of `faltung info --json`.

    h is an array, which needs its rate, or a file.
    """
    if rate is None and not isinstance(h, (str, os.PathLike)):
        raise ValueError("rate: an array states no sample rate, so give it")

    request = kernel_request({"normalize": "none", **settings, "ir": h})
    figures: dict[str, Any] = json.loads(request.measure(rate_or_none(rate)))
    return figures


class Effect:
    """A kernel that is prepared once, for many clips or for a stream. It can be pickled, and shared among threads.

    `outputs` is the number of channels that it makes, and `latency` the frames by which `process` is late.
    """

    rate: int
    channels: int
    outputs: int
    latency: int

    def __init__(self, rate: float, channels: int, **settings: Any) -> None:
        self.rate = whole_number("rate", rate, MOST_RATE)
        self.channels = whole_number("channels", channels, MOST_CHANNELS)
        self._effect = _core.Effect(request_for(settings), self.rate, self.channels)
        self._settings = {keyword: portable(keyword, value) for keyword, value in settings.items()}
        self.outputs, self.latency = self._effect.prepare(False)

    def __call__(self, x: ArrayLike) -> Samples:
        """Filters a whole clip, exactly as `apply` does. It leaves the stream alone."""
        return as_audio(self._effect.render(as_frames("x", x, self.channels)), np.ndim(x) == 1)

    def process(self, block: ArrayLike) -> Samples:
        """Filters the next block of a stream, and gives as many frames. Blocks of zeros bring out the tail."""
        return as_audio(self._effect.process(as_frames("block", block, self.channels)), np.ndim(block) == 1)

    def reset(self) -> None:
        """Forgets the stream's past."""
        self._effect.reset()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_effect"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FaltungWarning)
            Effect.__init__(self, self.rate, self.channels, **self._settings)


def portable(keyword: str, value: Any) -> Any:
    """The value, safe from later changes of an array and of the working folder."""
    if keyword not in ("ir", "second", "mask", "eq", "preset") or isinstance(value, np.ndarray):
        return copy.deepcopy(value)

    if isinstance(value, (list, tuple)):
        return [portable(keyword, each) for each in value]

    is_file = isinstance(value, (str, os.PathLike)) and os.path.isfile(value)
    return os.path.abspath(value) if is_file else value


def kernel_request(settings: dict[str, Any]) -> _core.Request:
    for keyword, *_ in RENDERING:
        if settings.get(keyword) is not None:
            raise ValueError(f"`{keyword}` is not part of the kernel; it goes with apply and Effect")

    return request_for(settings)


def rate_or_none(rate: float | None) -> int | None:
    return rate if rate is None else whole_number("rate", rate, MOST_RATE)


def keywords_of(name: str) -> list[tuple[str, str, str, str]]:
    return PRESET + (RENDERING if name in ("apply", "Effect") else []) + _core.settings()


def describe_keywords(name: str) -> str:
    lines = ["", "    Keywords take what a preset's JSON takes, and ir, second and mask also take arrays:", ""]

    for keyword, placeholder, default, text in keywords_of(name):
        usual = f" (default: {default})" if default not in ("", "off", "false", "0") else ""
        lines += [f"    {keyword}: {placeholder or 'bool'}", f"        {text}{usual}"]

    return "\n".join(lines)


for public in ("apply", "kernel", "measure", "Effect"):
    globals()[public].__doc__ = (globals()[public].__doc__ or "") + describe_keywords(public)
