"""Times the Python module beside SciPy, and beside pyroomacoustics if this Python has it, on one thread and in turns.

The module has to be on PYTHONPATH.
"""

import importlib
import importlib.util
import itertools
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import ndimage, signal

faltung = importlib.import_module("faltung")
RANDOM = np.random.default_rng(1)
Work = Callable[[], Any]


def race(name: str, ours: Work, theirs: Work, are_same: bool = True) -> None:
    if are_same and not np.allclose(ours(), theirs(), atol=1e-4):
        raise SystemExit(f"{name}: the results differ")

    counts = [max(1, int(0.03 / timeit.timeit(work, number=1))) for work in (ours, theirs)]
    rounds = [[timeit.timeit(work, number=count) / count for work, count in zip((ours, theirs), counts)]
              for _ in range(9)]
    our_time, their_time = np.min(rounds, axis=0)
    print(f"| {name} | {1000 * our_time:.2f} ms | {1000 * their_time:.2f} ms | {their_time / our_time:.1f}x |")


def convolutions(dtype: str) -> None:
    x, h = RANDOM.normal(0, 0.1, 64000).astype(dtype), RANDOM.normal(0, 0.01, 8000).astype(dtype)
    effect = faltung.Effect(16000, 1, ir=h)
    race(f"`convolve`, 4 s by 0.5 s at 16 kHz, {dtype}", lambda: faltung.convolve(x, h),
         lambda: signal.fftconvolve(x, h))
    race(f"A prepared `Effect` on that clip, {dtype}", lambda: effect(x), lambda: signal.fftconvolve(x, h))


def rooms() -> None:
    """The peer's fastest mode has image sources up to the third order, and rays after them."""
    peer = importlib.import_module("pyroomacoustics")
    peer.constants.set("num_threads", 1)
    x, seeds = RANDOM.normal(0, 0.1, 64000).astype("float32"), itertools.count()
    size, mic, source = [6, 4, 3], [2, 1.5, 1.2], [4.5, 2.8, 1.6]

    def theirs() -> None:
        walls = peer.Material(peer.inverse_sabine(0.5, size)[0])
        room = peer.ShoeBox(size, fs=16000, materials=walls, max_order=3, ray_tracing=True)
        room.add_source(source, signal=x).add_microphone(mic).simulate()

    race("A new room of 0.5 s for that clip, applied", lambda: faltung.apply(
        x, 16000, room=0.5, size=size, mics="omni", mic_at=mic, source_at=source, seed=next(seeds)), theirs, False)


def gaussian(sigma: float) -> None:
    x = RANDOM.normal(size=1000000)
    race(f"`gaussian_filter1d` on a million values, sigma {sigma}", lambda: faltung.gaussian_filter1d(x, sigma),
         lambda: ndimage.gaussian_filter1d(x, sigma))


def main() -> None:
    print(f"| With SciPy {importlib.import_module('scipy').__version__} | Faltung | The peer | Faster by |")
    print("|---|--:|--:|--:|")
    convolutions("float32")
    convolutions("float64")

    if importlib.util.find_spec("pyroomacoustics"):
        rooms()

    gaussian(3)
    gaussian(300)
    print()


if __name__ == "__main__":
    main()
