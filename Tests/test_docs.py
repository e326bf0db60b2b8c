"""The manual says what is so."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import BUILD, IS_FULL, KEMAR, ROOT, error_db, faltung, noise, read, shell, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
WITH_EXAMPLES = [str(page.relative_to(ROOT)) for page in PAGES
                 if "```sh" in page.read_text() and page.stem != "installing"]


def examples(page):
    return [line for block in re.findall(r"^```sh\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)
            for line in block.splitlines()]


@pytest.fixture
def files():
    """Those that the examples speak of."""
    decay = np.exp(-np.arange(20000) / 3000)[:, None]

    for name, channels in [("voice", 1), ("guitar", 1), ("mix", 2), ("library/a", 1), ("library/drums/b", 2),
                           ("record", 2), ("loop", 2), ("speech/a", 1), ("film", 6), ("scene", 9)]:
        write(f"{name}.wav", noise(20000, channels), subtype="PCM_24")

    for name, channels in [("church", 2), ("left", 1), ("right", 1), ("four-channels", 4), ("cabinet", 1),
                           ("ribbon", 1), ("rooms/a", 2), ("rooms/b", 1), ("hesuvi", 14),
                           ("cabinets/a", 1)]:
        write(f"{name}.wav", noise(20000, channels, 1) * decay, 44100)

    Path("crosstalk.conf").write_text("/convolver/new 2 2 64 9\n/impulse/dirac 1 1 1 0\n/impulse/dirac 1 2 -0.5 4\n")
    np.savetxt("correction.txt", signal.firwin(255, 0.5))
    Path("readings.csv").write_text("day,temperature\n1,3.5\n2,4.1\n3,2.9\n")
    Path("weather.csv").write_text("date,temperature\n2024-03-01,3.5\n2024-03-02,4.1\n2024-03-09,2.9\n")
    Path("house-curve.csv").write_text("frequency,dB\n20,6\n200,0\n20000,-3\n")
    Path("ParametricEQ.txt").write_text("Preamp: -6 dB\nFilter 1: ON PK Fc 125 Hz Gain -2.7 dB Q 0.55\n")
    Path("head.sofa").symlink_to(KEMAR)
    faltung("sweep -o played.wav")
    write("recording.wav", signal.fftconvolve(read("played.wav"), np.pad(noise(20000, 2) * decay, ((500, 0), (0, 0)))))

    for name in ["Scripts", "Resources"]:
        Path(name).symlink_to(ROOT / name)


@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_the_examples_run(files, page):
    # The one that runs these tests is left out.
    lines = [line for line in examples(page) if not line.startswith("Scripts/test")]
    assert lines

    for line in lines:
        # Scripts/run builds the command for itself.
        line = line if IS_FULL else line.replace("Scripts/run", "faltung")
        assert "has no effect" not in shell(line).stderr, line

        for stem in re.findall(r"-o (\S+)\.wav", line):
            pattern = stem + ("-*-*.wav" if re.search(r"--vary \S+,", line) else ".wav")
            assert read(min(Path().glob(pattern))).any(), line


def test_the_translations_from_sox_and_ffmpeg_hold():
    write("in.wav", noise(20000))
    write("h.wav", noise(300, seed=1) / 4)
    np.savetxt("h.txt", signal.firwin(101, 0.3))
    rows = re.findall(r"^\| `((?:sox|ffmpeg) .*?)` \| `(.*?)`", (ROOT / "docs/guides/other-tools.md").read_text(), re.M)
    assert len(rows) == 2

    for theirs, ours in rows:
        shell(f"{theirs} && mv out.wav theirs.wav && {ours} && mv out.wav ours.wav")
        assert min(error_db(read("theirs.wav"), gain * read("ours.wav")) for gain in (1, 2)) < -70, theirs


def test_the_command_reference_is_the_one_that_the_build_wrote():
    assert (ROOT / "docs/reference/commands.md").read_text() == (BUILD / "generated/commands.md").read_text()


def test_links_lead_somewhere():
    for page in PAGES:
        for target, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            assert not heading or f"# {heading.replace('-', ' ')}\n" in linked.read_text().lower(), heading

    assert all(str(page.relative_to(ROOT)) in PAGES[0].read_text() for page in PAGES[1:])
