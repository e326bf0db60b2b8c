"""The Python module, installed outside the checkout."""

import sys
import zipfile
from pathlib import Path

import pytest

from support import ROOT, shell

NUMPY_2 = ROOT / "build/numpy2/bin/python"
needs_numpy_2 = pytest.mark.skipif(not NUMPY_2.exists(), reason="without micromamba there is no NumPy 2")

TRIAL = """
import faltung, numpy as np, pickle
x = np.random.default_rng(1).normal(0, 0.1, 16000).astype("float32")
h = faltung.kernel(16000, channels=1, room=0.4, size=[6, 4, 3], mics="omni")
y = pickle.loads(pickle.dumps(faltung.Effect(16000, 1, ir=h)))(x)
assert y.dtype == "float32" and np.allclose(y, np.convolve(x, h), atol=1e-5)
assert abs(faltung.measure(h, 16000)["rt60_s"] - 0.4) < 0.08 and faltung.apply(x, 16000, preset="hall").ndim == 2
assert np.allclose(faltung.gaussian_filter1d([1, np.nan, 1], 1, gaps="renormalize"), 1)
assert faltung.apply(x, 16000, ir="RESOURCES/demo.wav", level="-23LUFS").any() and "site" in faltung.__file__
print(np.__version__)
""".replace("RESOURCES", str(ROOT / "Resources"))


def numpy_that_runs_it(python):
    Path("trial.py").write_text(TRIAL)
    return shell(f"PYTHONPATH=site {python} trial.py").stdout


def wheel():
    found, = (ROOT / "build/release").glob("*.whl")
    return found


def test_the_wheel_needs_only_numpy_and_the_c_library():
    zipfile.ZipFile(wheel()).extractall("site")
    needed = shell("readelf -d site/faltung/*.so | grep NEEDED").stdout.splitlines()
    assert needed and all(any(name in line for name in ("libc.so", "libm.so", "ld-linux")) for line in needed)
    assert list(Path("site").glob("*.dist-info/licenses/sndfile.txt")) and Path("site/faltung/_audio.pyi").exists()
    assert numpy_that_runs_it(sys.executable).startswith("1.")


@needs_numpy_2
def test_pip_installs_the_wheel_under_numpy_2():
    shell(f"{NUMPY_2} -m pip install --no-index --no-deps --target site {wheel()}")
    assert numpy_that_runs_it(NUMPY_2).startswith("2.")


@needs_numpy_2
def test_pip_builds_it_from_a_git_url_for_either_numpy():
    shell(f"{NUMPY_2} -m pip install --no-index --no-deps --no-build-isolation --target site git+file://{ROOT}",
          timeout=3000)
    assert numpy_that_runs_it(NUMPY_2).startswith("2.") and numpy_that_runs_it(sys.executable).startswith("1.")
