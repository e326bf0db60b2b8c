"""The peer of --ir-pool: reverberates the files of a Faltung report with SciPy, on all cores, in single precision.

Usage: reverberate.py REPORT
"""

import functools
import json
import multiprocessing
import sys
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy import signal


@functools.cache
def response(path: str) -> NDArray[np.float32]:
    taps: NDArray[np.float32] = soundfile.read(path, dtype="float32")[0]
    return taps


def reverberate(line: str) -> None:
    job = json.loads(line)
    dry, rate = soundfile.read(job["input"], dtype="float32")
    taps = response(job["ir"])
    wet = signal.fftconvolve(dry, taps)[int(abs(taps).argmax()):][:len(dry)]
    soundfile.write(job["output"], wet * np.sqrt(np.sum(dry * dry) / np.sum(wet * wet)), rate, "PCM_16")


if __name__ == "__main__":
    Path("out").mkdir()

    with multiprocessing.Pool() as workers:
        workers.map(reverberate, Path(sys.argv[1]).read_text().splitlines())
