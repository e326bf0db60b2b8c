"""--ir-pool and --copies."""

import json
import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from scipy import signal, stats

from support import error_db, faltung, json_lines, noise, read, refused, slashed, write


@pytest.fixture
def corpus():
    for index in range(5):
        write(f"pool/{'ab'[index % 2]}/{index}.wav", noise(300, 1, index) * np.hanning(300)[:, None], 16000)

    for index in range(12):
        write(f"in/{'xü'[index % 2]}/{index}.wav", noise(2000, 1, index, 0.1), 16000)


def picks(flags="", inputs="in", status=0):
    """The names of the outputs, and of their responses."""
    lines = json_lines(faltung(f"apply {inputs} --ir-pool pool --out-dir out --json {flags}", status))
    return {Path(slashed(line["output"])).name: line["ir"] and Path(slashed(line["ir"])).name for line in lines}


def test_each_file_goes_through_the_response_that_its_line_names(corpus):
    done = faltung("apply in --ir-pool pool --align peak --tail cut --level input --out-dir out --json")
    assert "warning" not in done.stderr and len(json_lines(done)) == 12

    for line in json_lines(done):
        x, h = read(slashed(line["input"])), read(slashed(line["ir"]))
        expected = signal.fftconvolve(x, h)[abs(h).argmax():][:len(x)]
        assert error_db(read(slashed(line["output"])), expected * np.linalg.norm(x) / np.linalg.norm(expected)) < -120


def test_a_pick_depends_on_the_seed_the_relative_path_and_the_pool_alone(corpus):
    planned = picks("--dry-run")
    assert not Path("out").exists() and picks("--dry-run --seed 2") != planned

    assert picks("--dry-run --preset room") == planned
    assert {**picks("--shard 1/2 --jobs 1"), **picks("--shard 2/2 --dry-run")} == planned
    assert picks("--skip-existing --jobs 5") == planned

    shutil.move("in", "moved")
    write("moved/added.wav", noise(100), 16000)
    assert planned.items() < picks("--force", Path("moved").resolve().name + "/../moved/").items()
    assert list(picks("--dry-run --force --format aiff", "moved").values())[1:] == list(planned.values())


def twister_64(seed):
    """The generator that the C++ standard calls mt19937_64, as far as its first 156 numbers."""
    state = [seed]

    for i in range(1, 312):
        state.append((6364136223846793005 * (state[-1] ^ state[-1] >> 62) + i) % 2 ** 64)

    for i in range(156):
        x = state[i] >> 31 << 31 | state[i + 1] % 2 ** 31
        x = state[i + 156] ^ x >> 1 ^ x % 2 * 0xB5026F5AA96619E9
        x ^= x >> 29 & 0x5555555555555555
        x ^= x << 17 & 0x71D67FFFEDA60000
        x ^= x << 37 & 0xFFF7EEE000000000
        yield x ^ x >> 43


def test_the_picks_are_the_same_on_every_system_and_in_every_release(corpus):
    actual = picks("--dry-run --seed 7 --copies 3")

    for index in range(12):
        value, pool = 0xCBF29CE484222325, [0, 2, 4, 1, 3]

        for byte in f"7 {'xü'[index % 2]}/{index}.wav".encode():
            value = (value ^ byte) * 0x100000001B3 % 2 ** 64

        for copy, number in zip(range(3), twister_64(value ^ value >> 32)):
            place = copy + int((number >> 11) / 2 ** 53 * (5 - copy))
            pool[copy], pool[place] = pool[place], pool[copy]
            assert actual[f"{index}-{copy + 1}.wav"] == f"{pool[copy]}.wav"


def test_the_picks_are_even(corpus):
    for index in range(500):
        shutil.copy("in/x/0.wav", f"in/{index:04}.wav")

    counts = Counter(picks("--dry-run").values())
    assert len(counts) == 5 and stats.chisquare(list(counts.values())).pvalue > 0.001


def test_copies_differ_while_the_pool_has_enough(corpus):
    Path("pool/bad.wav").write_text("no audio")
    made = picks("--copies 10", "in/x/0.wav", 1)
    assert list(made) == [f"0-{copy}.wav" for copy in range(1, 11)]
    assert len(set(list(made.values())[:5])) == len(set(list(made.values())[5:])) == 5

    Path("pool/bad.wav").unlink()
    faltung("apply in/x/0.wav --ir-pool pool --copies 2 -o take.1.flac")
    assert sorted(path.name for path in Path().glob("*.flac")) == ["take.1-1.flac", "take.1-2.flac"]


def test_responses_may_differ_and_all_shaping_applies():
    decay = np.exp(-np.arange(9000) / 900)[:, None]
    write("x.wav", noise(5000, 2), 32000)
    write("pool/mono.flac", noise(9000) * decay, 44100, "PCM_24")
    write("pool/true stereo.aiff", noise(3000, 4) * decay[::3], 96000)
    np.savetxt("pool/taps.txt", noise(900) * decay[::10], header="made by hand")
    flags = "--preset warm --length 20ms --bass 3"

    lines = json_lines(faltung(f"apply x.wav --ir-pool pool {flags} --copies 3 --json -o y.wav --save-preset p.json"))
    assert len({line["ir"] for line in lines}) == 3
    assert not {"ir", "room"} & set(json.loads(Path("p.json").read_text()))

    for line in lines:
        faltung(f"apply x.wav --ir '{line['ir']}' {flags} --force -o single.wav")
        assert Path("single.wav").read_bytes() == Path(line["output"]).read_bytes()


def test_what_is_plainly_no_response_is_passed_over(corpus):
    before = picks("--dry-run")

    for name, text in [("README.txt", "5 rooms, measured in 2009\n"), ("rooms.csv", "id,rt60\n1,0.3\n2,0.5\n"),
                       ("rir_list", "--rir-id 1"), ("a/._0.wav", "\0\5"), (".git/x.wav", ""), ("plan.pdf", "%PDF"),
                       ("empty.txt", "")]:
        Path("pool", name).parent.mkdir(exist_ok=True)
        Path("pool", name).write_text(text)

    assert picks("--dry-run") == before


def test_a_response_that_cannot_be_used_is_reported_once_and_another_is_taken(corpus):
    write("pool/silent.wav", np.zeros(100), 16000)
    write("pool/three.wav", noise(100, 3), 16000)
    Path("pool/text.wav").write_text("no audio")

    for index in range(40):
        write(f"in/stereo{index}.wav", noise(100, 2), 16000)

    done = faltung("apply in --ir-pool pool --out-dir out --json", 1)
    assert [done.stderr.count(name) for name in ("silent.wav", "three.wav", "text.wav")] == [1, 1, 1]
    assert [line["status"] for line in json_lines(done)] == ["ok"] * 52

    done = faltung("apply in/x/0.wav --ir-pool pool --start 9s -o y.wav", 1)
    assert "0.wav: no IR of the pool can be used" in done.stderr


def test_the_pool_and_the_outputs_stay_out_of_each_other(corpus):
    shutil.move("pool", "in/pool")

    for _ in range(2):
        lines = json_lines(faltung("apply in --ir-pool in/pool --out-dir in/pool/out --force --json"))
        assert len(lines) == 12 and not any("out" in line["ir"] for line in lines)

    refused("apply in --ir-pool in/pool --out-dir in/pool", 2, "part of the pool")
    refused("apply in/x/0.wav --ir-pool in/pool --force -o in/pool/a/0.wav", 2, "0.wav")


def test_a_pool_that_makes_no_sense_is_refused(corpus):
    Path("empty").mkdir()
    refused("apply in --ir-pool empty --out-dir out", 1, "empty", "no IRs")
    refused("apply in --ir-pool pool/a/0.wav --out-dir out", 1, "no folder")
    refused("apply in --ir-pool pool --room 2 --out-dir out", 2, "--ir-pool")
    write("wide/four.wav", noise(100, 4))
    refused("apply in/x/0.wav --ir-pool wide -o y.mp3", 1, "wide/four.wav", "--ir-channels")
    refused("apply in --room 2 --copies 2 --out-dir out", 2, "--copies")
    refused("apply in/x/0.wav --ir-pool pool --copies 2 -o -", 2, "--copies")
