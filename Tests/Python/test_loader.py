"""What a data loader needs, and the package as a whole."""

import multiprocessing
import os
import pickle
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import faltung
from faltung import _core
from support import ROOT, noise, write

X = noise(8000).astype("float32")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def python(code):
    done = subprocess.run([sys.executable, "-B", "-c", code], capture_output=True, text=True, timeout=600,
                          env={**os.environ, "MPLBACKEND": "svg", "OPENBLAS_NUM_THREADS": "1"})
    assert done.returncode == 0 and "FaltungWarning" not in done.stderr, done.stderr
    return done.stdout


def test_a_pickle_survives_a_change_of_folder_and_of_its_array():
    write("ir.wav", noise(300))
    h = noise(50, 1, 2)
    effect = faltung.Effect(8000, 1, ir="ir.wav", second=h, mix=50)
    h *= -3
    Path("elsewhere").mkdir()
    os.chdir("elsewhere")
    assert np.array_equal(pickle.loads(pickle.dumps(effect))(X), effect(X))

    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert np.array_equal(pool.apply(effect, [X]), effect(X))


def test_threads_share_an_effect_and_a_fork_among_them_works():
    effect = faltung.Effect(8000, 1, plate=0.3)
    expected, stop = effect(X), threading.Event()

    def keep_busy(seed):
        while not stop.is_set():
            faltung.apply(X, 8000, ir=noise(900, 1, seed), ir_rate=11025)
            assert np.array_equal(effect(X), expected)

    with ThreadPoolExecutor(2) as threads:
        busy = [threads.submit(keep_busy, seed) for seed in range(2)]

        try:
            for _ in range(20):
                with multiprocessing.get_context("fork").Pool(1) as pool:
                    job = pool.apply_async(faltung.apply, [X, 8000], {"ir": noise(900), "ir_rate": 11025})
                    assert job.get(timeout=120).any()
        finally:
            stop.set()

    assert [each.result() for each in busy] == [None, None]


# The signal comes only if the other thread runs during the call. A call that went on to its end would leave a result.
INTERRUPT = """
import faltung, numpy as np, os, signal, sys, threading
sys.setswitchinterval(1000)
x, going = np.ones(20_000_000, "float32"), threading.Event()
threading.Thread(target=lambda: (going.wait(), os.kill(os.getpid(), signal.SIGINT))).start()
request = faltung._core.Request({"room": "90", "min_phase": "true"}, {})
results = []
try:
    going.set()
    results.extend(map(%s))
except KeyboardInterrupt:
    print("interrupted with", len(results), "results", faltung.convolve([1, 2], [3]))
"""


@pytest.mark.parametrize("call", ["request.kernel, [96000], [2]", "faltung._core.convolve, [x], [x]"])
def test_a_long_call_lets_threads_run_and_can_be_interrupted(call):
    assert python(INTERRUPT % call) == "interrupted with 0 results [3. 6.]\n"


@linux_only
def test_no_thread_is_started_and_memory_stays_flat_over_many_calls():
    before, after, threads = map(int, python("""
import faltung, numpy as np, os
x = np.ones(300, "float32")
effect = faltung.Effect(8000, 1, ir=x)

def run(rounds):
    for i in range(rounds):
        effect(x), effect.process(x), faltung.apply(x, 8000, gaussian=1 + i % 7), faltung.convolve(x, x)
        faltung.gaussian_filter1d(x, 2)
        i % 50 or faltung.apply(x, 8000, room=0.1, size="3x4x3", seed=i)
    return int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE")

print(run(1000), run(20000), len(os.listdir("/proc/self/task")))
""").split())
    assert after - before < 1e6 and threads == 1


def test_the_stubs_and_the_docstrings_have_every_keyword():
    stubs = (Path(faltung.__file__).parent / "_audio.pyi").read_text()
    compile(stubs, "stubs", "exec")

    for keyword, *_ in _core.settings() + [("preset",)]:
        assert stubs.count(f" {keyword}: ") == 4 and f"\n    {keyword}: " in faltung.apply.__doc__

    assert f"VERSION {faltung.__version__}\n" in (ROOT / "CMakeLists.txt").read_text()


@pytest.mark.parametrize("page", ["README.md", "docs/guides/python.md"])
def test_the_examples_run(page):
    write("speech/a.wav", noise(16000), 16000)
    write("speech/b.wav", noise(9000), 16000)
    write("voice.wav", noise(48000))
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)
    assert blocks
    python("\n".join(blocks))
