"""Renders a grid of settings with an earlier release and with this build, and lists the cases that differ.

    compare.py OLD-FALTUNG CASES

The grid comes from the settings table, by way of the release's help: first each value of each setting on each source,
and then random combinations of settings, sources and inputs. Scripts/compare-release runs this.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from support import FALTUNG, error_db, noise, read, write, write_marked

VALUES = {"TIME": ["3ms", "60ms", "100"], "onset|TIME": ["onset", "5ms"], "peak|TIME": ["peak", "20"],
          "SHARE": ["30%", "70%", "160%"], "HZ": ["300", "2500"], "DB": ["-7", "4"], "DB|mute": ["-7", "mute"],
          "N": ["1", "2"], "WIDTH": ["2.5", "3kHz"], "OCTAVES": ["1/3"], "LIST": ["1", "2,1"], "": [""]}
FILES = {"--second": ["ir1.wav", "ir2.wav", "ir4.wav", "taps.txt"], "--mask": ["taps.txt"]}
SOURCES = ["--room 0.3", "--ir ir2.wav", "--ir ir2.wav --second ir1.wav", "--room 0.2 --second ir2.wav", "--gaussian 3",
           "--ir ir1.wav", "--ir ir4.wav", "--ir ir6.wav", "--ir ir9.wav", "--ir ir14.wav", "--ir fuma.wav",
           "--ir taps.txt", "--ir set.conf", "--ir ir4.wav --routing true-stereo", "--ir ir9.wav --routing ambix",
           "--ir ir14.wav --routing hesuvi", "--ir ir4.wav --routing b-format"]
INPUTS = ["in2.wav"] * 4 + ["in1.wav"] * 3 + ["in2-44k.wav", "in4.wav", "in6.wav", "in8.wav", "in9.wav", "in-fuma.wav"]
RENDERING = ["", "", "", "--tail cut", "--tail wrap", "--tail -50dB", "--level input", "--level -23LUFS"]


def make_files():
    def impulse_response(channels, seed):
        """A lead-in, a direct sound, and a decay into noise."""
        frames = np.arange(14000)[:, None] - 300
        envelope = np.where(frames > 0, np.exp(-np.abs(frames) / 900), 0) + 0.001
        return noise(14000, channels, seed) * envelope + 0.9 * (frames == 0)

    for channels in [1, 2, 4, 6, 8, 9, 14]:
        write(f"in{channels}.wav", noise(6000, channels, channels))
        write(f"ir{channels}.wav", impulse_response(channels, 20 + channels), 48000 if channels % 2 else 44100)

    write("in2-44k.wav", noise(6000, 2), 44100)
    write_marked("in-fuma.wav", noise(6000, 4), b_format=True)
    write_marked("fuma.wav", impulse_response(4, 40), b_format=True)
    np.savetxt("taps.txt", np.hanning(33) / 16)
    Path("set.conf").write_text("/convolver/new 2 2 64 20000\n/impulse/read 1 1 1 0 0 0 1 ir1.wav\n"
                                "/impulse/dirac 1 2 -0.5 4\n/impulse/dirac 2 2 1 0\n")


def settings_of(program):
    """Each flag that describes a kernel, with the values to try."""
    text = subprocess.check_output([program, "kernel", "--help"], text=True)
    flags = re.findall(r"^  --(\[no-\])?([a-z-]+)(?: (\S+))?", text[text.index("--save-preset FILE"):], re.M)

    for negatable, name, placeholder in flags:
        if name not in ["ir", "room", "column", "ir-format", "save-preset"]:
            values = FILES.get(f"--{name}") or VALUES.get(placeholder) or placeholder.split("|")
            yield [f"--{name} {value}" for value in values] + ([f"--no-{name}"] if negatable else [])


def cases(settings, count):
    generator = random.Random(1)
    yield from (f"in2.wav {source} {value}" for source in SOURCES[:5] for values in settings for value in values)

    for _ in range(count):
        chosen = [generator.choice(values) for values in generator.sample(settings, generator.randint(0, 7))]
        yield " ".join([generator.choice(INPUTS), generator.choice(SOURCES), generator.choice(RENDERING), *chosen])


def compare(old, number, words):
    outputs = [Path(f"{side}-{number}.wav") for side in ["old", "new"]]
    bits = ["double", "float", "16"][number % 3]
    runs = [subprocess.run([program, "apply", *words.split(), "--bits", bits, "-j1", "-o", output], capture_output=True)
            for program, output in zip([old, FALTUNG], outputs)]
    statuses = tuple(run.returncode for run in runs)

    try:
        if statuses != (0, 0):
            return "refused by both" if statuses[0] == statuses[1] else f"DIFFERENT: exit statuses {statuses}"

        if outputs[0].read_bytes() == outputs[1].read_bytes():
            return "the same bytes"

        before, after = map(read, outputs)

        if np.array_equal(before, after):
            return "the same samples under another header"

        limit = {"double": -250, "float": -130, "16": -80}[bits]
        error = error_db(after, before) if before.shape == after.shape else np.inf
        return f"the same to {limit} dB in {bits}" if error < limit else f"DIFFERENT: the sound, by {error:.0f} dB"
    finally:
        for output in outputs:
            output.unlink(missing_ok=True)


def main(old, count):
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        os.chdir(folder)
        make_files()
        grid = list(cases(list(settings_of(old)), count))
        results = list(pool.map(lambda case: compare(old, *case), enumerate(grid)))

    different = [f"{result}: {words}" for words, result in zip(grid, results) if result.startswith("DIFFERENT")]
    print(*different, *(f"{total:6} {result}" for result, total in Counter(results).most_common()), sep="\n")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), int(sys.argv[2])))
