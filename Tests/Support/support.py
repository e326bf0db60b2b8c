"""What the tests of the built programs share. Expected values come from NumPy, SciPy, sox and ffmpeg."""

import json
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy import signal

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FALTUNG_BUILD", ROOT / "build")).resolve()
FALTUNG = BUILD / "bin" / "faltung"
ENVIRONMENT = {**os.environ, "PATH": f"{FALTUNG.parent}{os.pathsep}{os.environ['PATH']}"}

# libmysofa installs this set of head-related IRs.
KEMAR = Path(os.environ.get("HOMEBREW_PREFIX", "/usr")) / "share/libmysofa/MIT_KEMAR_normal_pinna.sofa"

IS_WINDOWS = FALTUNG.with_suffix(".exe").exists()

# .ci/run sets this. It adds the tests that build the project once more.
IS_FULL = "FALTUNG_FULL_TESTS" in os.environ
posix_only = pytest.mark.skipif(IS_WINDOWS, reason="Windows has no such thing, or test_windows.py has its own")


def slashed(text):
    """Windows joins paths with backslashes."""
    return text.replace("\\", "/") if IS_WINDOWS else text


def shell(line, status=0, **options):
    """Runs a line of bash with the built faltung on the path."""
    options = {"env": ENVIRONMENT, "timeout": 600, **options}
    done = subprocess.run(["bash", "-o", "pipefail", "-c", line], capture_output=True, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, **options)
    assert done.returncode == status, f"{line}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done


def faltung(words, status=0):
    return shell(f"faltung {words}", status)


def refused(words, status, *parts, before=""):
    """It has to say why in one line, and leave no file behind."""
    files = sorted(Path().rglob("*"))
    message = slashed(shell(f"{before} faltung {words}", status).stderr)
    assert message.count("\n") == 1 and all(part in message for part in parts), message
    assert sorted(Path().rglob("*")) == files


def json_lines(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def noise(frames, channels=1, seed=0, level=0.25):
    """Exact in 16 bits."""
    return np.round(np.random.default_rng(seed).uniform(-level, level, (frames, channels)) * 32768) / 32768


def write(path, samples, rate=48000, subtype="FLOAT", **options):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(str(path), samples, rate, subtype, **options)
    return samples


def read(path):
    return soundfile.read(str(path), always_2d=True)[0]


def error_db(actual, expected):
    assert actual.shape == expected.shape
    return 10 * np.log10((np.sum(np.abs(actual - expected) ** 2) + 1e-300) / np.sum(np.abs(expected) ** 2))


def chunk(name, contents):
    return name + struct.pack("<I", len(contents)) + contents + b"\0" * (len(contents) % 2)


def wav_bytes(data, before=b"", after=b"", channels=1, bits=16, slot=None, tag=1, rate=48000, size=None, extra=b""):
    """A WAV file, put together by hand. `size` stands in for the sizes in its header."""
    frame = channels * (slot or bits // 8)
    head = b"WAVE" + chunk(b"fmt ", struct.pack("<HHIIHH", tag, channels, rate, rate * frame, frame, bits) + extra)
    body = head + before + b"data" + struct.pack("<I", len(data) if size is None else size) + data
    body += b"\0" * (len(data) % 2) + after
    return b"RIFF" + struct.pack("<I", len(body) if size is None else size) + body


def write_marked(path, samples, mask=0, b_format=False):
    """An extensible WAV file of floats, with a channel mask or the header of an .amb."""
    guid = "00002107d3118644c8c1ca000000" if b_format else "000000001000800000aa00389b71"
    Path(path).write_bytes(wav_bytes(samples.astype("<f4").tobytes(), channels=samples.shape[1], bits=32, tag=0xfffe,
                                     extra=struct.pack("<HHIH", 22, 32, mask, 3) + bytes.fromhex(guid)))
    return samples


def through(samples, matrix):
    """The definition of a matrix: matrix[frame, input, output]."""
    return signal.fftconvolve(samples[:, :, None], matrix, axes=0).sum(axis=1)


def pcm16(samples):
    return (samples * 32768).astype("<i2").tobytes()


def chunks_of(path):
    data, at, found = Path(path).read_bytes(), 12, {}
    order = ">I" if data.startswith(b"FORM") else "<I"
    assert struct.unpack_from(order, data, 4)[0] == len(data) - 8

    while at < len(data):
        size = struct.unpack_from(order, data, at + 4)[0]
        found[data[at:at + 4]] = data[at + 8:at + 8 + size]
        at += 8 + size + size % 2

    return found


# A kernel that changes nothing.
SAME = "--gaussian 1 --radius 0 --dither none"
