"""Times `faltung apply` beside its peers, as whole processes on files in memory, and checks every output.

Usage: commands.py FALTUNG [long] [short] [flac] [matrices] [gaussian] [scaling] [batch] [pool] [numbers] [windows]

`windows` is not run unless it is named. It times FALTUNG against the command line in FALTUNG_WINDOWS.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy import signal

Samples = NDArray[np.float64]
HERE = Path(__file__).resolve().parent
RATE = 48000
RANDOM = np.random.default_rng(1)


def run(command: str) -> float:
    for old in Path().glob("out*"):
        shutil.rmtree(old) if old.is_dir() else old.unlink()

    start = time.perf_counter()
    subprocess.run(command, shell=True, check=True, capture_output=True, stdin=subprocess.DEVNULL)
    return time.perf_counter() - start


def write_noise(path: str, seconds: int, channels: int = 2) -> None:
    with soundfile.SoundFile(path, "w", RATE, channels, "PCM_24") as file:
        for _ in range(seconds):
            file.write(RANDOM.uniform(-0.1, 0.1, (RATE, channels)))


def write_response(frames: int) -> Samples:
    """As h.wav, with a different response on each channel; sox can only take the first for both, as h.txt."""
    taps = RANDOM.normal(size=(frames, 2)) * np.exp(-6.9 * np.arange(frames) / frames)[:, None]
    soundfile.write("h.wav", taps / np.sqrt(np.sum(taps ** 2, axis=0)), RATE, "FLOAT")
    stored: Samples = soundfile.read("h.wav")[0][:, 0]
    np.savetxt("h.txt", stored)
    return stored


def is_right(taps: Samples, source: str = "in.wav", output: str = "out.wav", at: int = 300 * RATE) -> bool:
    """Holds half a second of the first channel against SciPy. Some peers center the kernel."""
    first = max(0, at - len(taps))
    around = soundfile.read(source, start=first, stop=at + RATE + len(taps), always_2d=True)[0][:, 0]
    expected = signal.fftconvolve(around, taps)[at - first:]
    actual = soundfile.read(output, start=at, frames=RATE // 2, always_2d=True)[0][:, 0]
    errors = (np.std(actual - expected[shift:shift + RATE // 2]) for shift in (0, (len(taps) - 1) // 2, len(taps) // 2))
    return len(actual) == RATE // 2 and any(error < 1e-4 * np.std(expected[:RATE]) for error in errors)


def race(contenders: dict[str, list[str]], taps: Samples) -> dict[str, float]:
    """The median of five runs, taken in turns, at the best setting whose output is right."""
    best = {}

    for name, commands in contenders.items():
        trials = [(seconds, command) for command in commands
                  if (seconds := run(command)) and (name == "cp" or is_right(taps))]

        if trials:
            best[name] = min(trials)[1]

    rounds = [{name: run(command) for name, command in best.items()} for _ in range(5)]
    return {name: statistics.median(times[name] for times in rounds) for name in best}


def afir(source: str, output: str, partition: int) -> str:
    # Its wet gain makes up for the factor of 2 that some versions apply.
    return (f"ffmpeg -v error -nostdin -i {source} -i h.wav -filter_complex "
            f"afir=gtype=none:minp={partition}:maxp={partition}:wet=$WET -c:a pcm_s24le {output}")


def find_afir_gain() -> None:
    soundfile.write("h.wav", np.eye(64, 1).repeat(2, axis=1), RATE, "FLOAT")
    write_noise("probe.wav", 1)
    os.environ["WET"] = "1"
    run(afir("probe.wav", "out.wav", 1024))
    os.environ["WET"] = f"{np.std(soundfile.read('probe.wav')[0]) / np.std(soundfile.read('out.wav')[0]):.2f}"


def long_file() -> None:
    print("| Kernel | Faltung | ffmpeg afir | fconvolver -V | sox fir | cp | Faster by |\n|---|" + "--:|" * 6)

    for name, frames in [("2,048 taps", 2048), ("3 s", 3 * RATE), ("20 s", 20 * RATE)]:
        taps = write_response(frames)
        Path("h.conf").write_text(f"/convolver/new 2 2 8192 {frames} 0.5\n" + "".join(
            f"/impulse/read {c} {c} 1 0 0 0 {c} {Path.cwd()}/h.wav\n" for c in (1, 2)))
        times = race({"faltung": ["faltung apply in.wav --ir h.wav --normalize none -o out.wav"],
                      "ffmpeg": [afir("in.wav", "out.wav", n) for n in (2048, 8192, 32768) if n * 128 > frames],
                      "fconvolver": [f"fconvolver -V {plan} h.conf in.wav out.wav" for plan in ("", "-M")],
                      "sox": [f"sox {how} in.wav out.wav fir h.txt"
                              for how in ("", "--multi-threaded --buffer 262144")],
                      "cp": ["cp in.wav out.wav"]}, taps)
        cells = [f"{times[key]:.2f} s" if key in times else "wrong output"
                 for key in ("faltung", "ffmpeg", "fconvolver", "sox", "cp")]
        fastest = min(seconds for key, seconds in times.items() if key not in ("faltung", "cp"))
        print(f"| {name} | {' | '.join(cells)} | {fastest / times['faltung']:.1f}x |")


def short_file() -> None:
    write_noise("short.wav", 5)
    print("| 5 s of input through | Faltung | ffmpeg afir | Faster by |\n|---|--:|--:|--:|")

    for name, frames, rate in [("6 s at 44.1 kHz", 264600, 44100), ("20 s", 20 * RATE, RATE)]:
        write_response(frames)
        soundfile.write("h.wav", soundfile.read("h.wav")[0], rate, "FLOAT")
        run("faltung kernel --ir h.wav --rate 48000 -o out.wav")
        taps = soundfile.read("out.wav")[0][:, 0]
        ours, theirs = "faltung apply short.wav --ir h.wav -o out.wav", afir("short.wav", "out.wav", 32768)
        run(ours)
        assert is_right(taps, "short.wav", at=RATE), name
        print_pair(name, ours, theirs, 11)


def flac() -> None:
    taps = write_response(3 * RATE)
    run("sox in.wav in.flac")
    ours = "faltung apply in.flac --ir h.wav --normalize none -o out.flac"
    run(ours)
    assert is_right(taps, "in.flac", "out.flac")
    print("| FLAC to FLAC | Faltung | ffmpeg afir | Faster by |\n|---|--:|--:|--:|")
    print_pair("10 minutes through 3 s", ours, afir("in.flac", "out.flac", 32768).replace("pcm_s24le", "flac"), 3)


def matrices() -> None:
    print("| 2 minutes, 2,048 taps | Faltung | fconvolver -V | Faster by |\n|---|--:|--:|--:|")

    for name, inputs, outputs in [("7.1 to two ears", 8, 2), ("16 by 16", 16, 16)]:
        write_noise("wide.wav", 120, inputs)
        taps = RANDOM.normal(size=(2048, inputs, outputs)) / 200
        soundfile.write("h.wav", taps.reshape(2048, -1), RATE, "FLOAT")
        paths = "".join(f"/impulse/read {c // outputs + 1} {c % outputs + 1} 1 0 0 0 {c + 1} {Path.cwd()}/h.wav\n"
                        for c in range(inputs * outputs))
        Path("h.conf").write_text(f"/convolver/new {inputs} {outputs} 2048 2048 1\n{paths}")
        start = soundfile.read("wide.wav", RATE)[0]
        expected = signal.fftconvolve(start[:, :, None], taps, axes=0).sum(axis=1)[:RATE]
        ours = "faltung apply wide.wav --ir h.conf -o out.wav"
        times = {}

        for command in [ours, *(f"fconvolver {plan} h.conf wide.wav out.wav" for plan in ("", "-V", "-V -M"))]:
            times[command] = run(command)
            assert np.std(soundfile.read("out.wav", RATE)[0] - expected) < 1e-4 * np.std(expected), command

        print_pair(name, ours, min(list(times)[1:], key=times.__getitem__), 5)

    os.remove("wide.wav")


def print_pair(name: str, ours: str, theirs: str, runs: int) -> None:
    rounds = [(run(ours), run(theirs)) for _ in range(runs)]
    our_time, their_time = (statistics.median(times) for times in zip(*rounds))
    print(f"| {name} | {our_time:.3f} s | {their_time:.3f} s | {their_time / our_time:.1f}x |")


def gaussian() -> None:
    load = ("import numpy, soundfile; from scipy import ndimage, signal; x, rate = soundfile.read('in.wav', {}); "
            "taps = signal.windows.gaussian(19201, 2400); soundfile.write('out.wav', {}, rate, 'PCM_24')")
    taps = signal.windows.gaussian(19201, 2400)
    print("| Gaussian, sigma 50 ms | Audio | Time |\n|---|--:|--:|")

    for name, seconds, command in [
            ("Faltung", 600, "faltung apply in.wav --gaussian 50ms -o out.wav"),
            ("SciPy oaconvolve", 600, load.format("", "signal.oaconvolve(x, taps[:, None] / taps.sum(), 'same', 0)")),
            ("SciPy gaussian_filter1d", 10, load.format(10 * RATE, "ndimage.gaussian_filter1d(x, 2400, 0)"))]:
        took = min(run(command if name == "Faltung" else f'{sys.executable} -c "{command}"') for _ in range(3))
        actual = soundfile.read("out.wav", start=RATE, frames=RATE)[0][:, 0]
        expected = signal.fftconvolve(soundfile.read("in.wav", 3 * RATE)[0][:, 0], taps / taps.sum(), "same")
        assert abs(actual - expected[RATE:2 * RATE]).max() < 3e-7, name
        print(f"| {name} | {seconds} s | {took:.2f} s |")


def scaling() -> None:
    taps = write_response(3 * RATE)
    write_noise("mono.wav", 1200, 1)
    write_noise("short.wav", 60)
    subprocess.run("sox in.wav long.wav repeat 9", shell=True, check=True)
    print("| With the 3 s response | Time | Peak memory |\n|---|--:|--:|")

    for name, source, flags in [("1 min stereo", "short.wav", ""), ("10 min stereo", "in.wav", ""),
                                ("100 min stereo", "long.wav", ""),
                                ("20 min mono, one thread", "mono.wav", "--ir-channels 1 --jobs 1"),
                                ("20 min mono, all cores", "mono.wav", "--ir-channels 1")]:
        command = f"/usr/bin/time -f %M -o memory faltung apply {source} --ir h.wav --normalize none {flags} -o out.wav"
        took = statistics.median(run(command) for _ in range(5))
        assert is_right(taps, source, at=30 * RATE), name
        print(f"| {name} | {took:.2f} s | {int(Path('memory').read_text()) / 1000:.0f} MB |")

    os.remove("long.wav")


def batch() -> None:
    taps = write_response(RATE)
    Path("clips").mkdir()
    Path("few").mkdir()

    for index in range(2000):
        write_noise(f"clips/{index}.wav", 2)

        if index < 200:
            os.link(f"clips/{index}.wav", f"few/{index}.wav")

    each = "mkdir out && ls clips | parallel --will-cite "
    ours = "/usr/bin/time -f %M -o memory faltung apply {} --ir h.wav --normalize none --out-dir out"
    print("| Clips of 2 s, response of 1 s | Time | Peak memory |\n|---|--:|--:|")

    for name, command, runs in [("Faltung, 200 clips", ours.format("few"), 3),
                                ("Faltung, 2,000 clips", ours.format("clips"), 3),
                                ("sox under GNU parallel, 2,000", each + "sox clips/{} out/{} fir h.txt", 1),
                                ("ffmpeg under GNU parallel, 2,000", each + afir("clips/{}", "out/{}", 8192), 1)]:
        took = statistics.median(run(command) for _ in range(runs))
        assert is_right(taps, "clips/199.wav", "out/199.wav", RATE // 2), name
        memory = f"{int(Path('memory').read_text()) / 1000:.0f} MB" if runs > 1 else "-"
        print(f"| {name} | {took:.2f} s | {memory} |")


def pool() -> None:
    for folder in ("speech", "rooms", "many"):
        Path(folder).mkdir()

    for index in range(5000):
        soundfile.write(f"speech/{index}.wav", RANDOM.uniform(-0.1, 0.1, 64000), 16000, "PCM_16")

    for index in range(20000):
        if index < 500:
            taps = RANDOM.normal(size=8000) * np.exp(-6.9 * np.arange(8000) / 8000) / 8
            soundfile.write(f"rooms/{index}.wav", np.roll(taps, 40), 16000, "PCM_16")

        os.link(f"rooms/{index % 500}.wav", f"many/{index}.wav")

    ours = ("/usr/bin/time -f %M -o memory faltung apply {} --ir-pool {} --align peak --tail cut --level input "
            "--out-dir out --json > {}")
    theirs = f"{sys.executable} {HERE / 'reverberate.py'} picks.jsonl"
    run(ours.format("speech", "rooms", "picks.jsonl"))
    os.rename("out", "ours")
    run(theirs)

    # Ours is dithered.
    for line in map(json.loads, Path("picks.jsonl").read_text().splitlines()):
        difference = soundfile.read(line["output"])[0] - soundfile.read(line["output"].replace("out", "ours"))[0]
        assert abs(difference).max() <= 3 / 32768, line

    shutil.rmtree("ours")
    print("| Clips of 4 s at 16 kHz, responses of 0.5 s | Faltung | SciPy | Faster by |\n|---|--:|--:|--:|")
    print_pair("5,000 through a pool of 500", ours.format("speech", "rooms", "report"), theirs, 3)
    print("\n| Through a pool of 20,000 | Time | Peak memory |\n|---|--:|--:|")

    for name, inputs in [("One clip", "speech/0.wav"), ("5,000 clips", "speech")]:
        took = statistics.median(run(ours.format(inputs, "many", "report")) for _ in range(3))
        print(f"| {name} | {took:.2f} s | {int(Path('memory').read_text()) / 1000:.0f} MB |")

    shutil.rmtree("speech")


def numbers() -> None:
    print("| Entries each | SciPy fftconvolve, ms |\n|--:|--:|")

    for entries in (10000, 100000, 1000000, 4000000):
        a, b = RANDOM.normal(size=(2, entries))
        print(f"| {entries} | {1000 * min(timeit.repeat(lambda: signal.fftconvolve(a, b), number=1, repeat=7)):.2f} |")


def windows() -> None:
    """Wine takes longer to start any program than Faltung does for a short job, so that is given apart."""
    commands = {"Linux": "faltung", "Wine": os.environ["FALTUNG_WINDOWS"]}
    starts = {name: statistics.median(run(f"{command} --version") for _ in range(21))
              for name, command in commands.items()}
    print("| Job | Linux | Windows, under Wine | Ratio | Ratio without the start |\n|---|" + "--:|" * 4)
    print(f"| `--version` | {starts['Linux']:.3f} s | {starts['Wine']:.3f} s | | |")

    def row(name: str, words: str, taps: Samples, source: str = "in.wav", output: str = "out.wav") -> None:
        rounds: list[dict[str, float]] = []

        for _ in range(7):
            rounds.append({})

            for system, command in commands.items():
                rounds[-1][system] = run(f"{command} apply {words} --ir h.wav --normalize none")
                assert is_right(taps, source, output, RATE // 2), f"{name}, {system}: the output is wrong"

        linux, wine = (statistics.median(times[system] for times in rounds) for system in commands)
        print(f"| {name} | {linux:.3f} s | {wine:.3f} s | {wine / linux:.2f} | "
              f"{(wine - starts['Wine']) / (linux - starts['Linux']):.2f} |")

    for name, frames in [("2,048 taps", 2048), ("3 s", 3 * RATE), ("20 s", 20 * RATE)]:
        row(f"10 minutes, {name}", "in.wav -o out.wav", write_response(frames))

    Path("few").mkdir()
    write_noise("few/0.wav", 2)

    for index in range(1, 200):
        shutil.copy("few/0.wav", f"few/{index}.wav")

    row("200 clips of 2 s, 1 s", "few --out-dir out", write_response(RATE), "few/199.wav", "out/199.wav")


def main() -> None:
    parts = {"long": long_file, "short": short_file, "flac": flac, "matrices": matrices, "gaussian": gaussian,
             "scaling": scaling, "batch": batch, "pool": pool, "numbers": numbers}
    os.environ["PATH"] = f"{Path(sys.argv[1]).resolve().parent}{os.pathsep}{os.environ['PATH']}"

    with tempfile.TemporaryDirectory(dir="/dev/shm" if Path("/dev/shm").is_dir() else None) as folder:
        os.chdir(folder)
        find_afir_gain()
        write_noise("in.wav", 600)

        for name in sys.argv[2:] or parts:
            {**parts, "windows": windows}[name]()
            print(flush=True)


if __name__ == "__main__":
    main()
