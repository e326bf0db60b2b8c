"""The lists of --vary, info on many kernels, the plots, and exporting a folder."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile
from scipy import ndimage, signal

from support import error_db, faltung, json_lines, noise, read, refused, slashed, write


def legend_of(plot):
    return [text.text for text in ElementTree.parse(plot).find(".//*[@id='legend']") if text.text]


def decaying(rt60, seed=0, rate=48000, channels=1):
    frames = int(1.5 * rt60 * rate)
    return noise(frames, channels, seed) * 10 ** (-3 * np.arange(frames) / (rt60 * rate))[:, None]


def test_a_list_gives_labeled_outputs_and_one_plot():
    x = write("in.wav", noise(5000))
    lists = "--vary gaussian=2ms,0.5ms --vary gain=0,-6dB"
    lines = json_lines(faltung(f"apply in.wav {lists} -o v.wav --json --plot p.svg"))
    assert [line["output"] for line in lines] == [f"v-gaussian-{width}-gain-{gain}.wav" for width in ("2ms", "0.5ms")
                                                  for gain in ("0", "-6dB")]
    assert lines[1]["varied"] == {"gaussian": "2ms", "gain": "-6dB"}
    assert error_db(read(lines[3]["output"]), 10 ** -0.3 * ndimage.gaussian_filter1d(x, 24, axis=0)) < -110
    assert legend_of("p.svg")[:2] == ["Input", "gaussian 2ms, gain 0"]


def test_lists_take_points_files_and_fractions_and_go_with_ranges():
    write("in/a.wav", noise(500))
    write("irs/x.wav", noise(50))
    write("irs/y.wav", noise(60))
    faltung("kernel --room 0.2s --size 5x4x3 --vary 'mic-at=1,2,1;2,2,1' -o k.wav")
    faltung("kernel --room 0.2s --size 5x4x3 --mic-at 2,2,1 -o same.wav")
    assert np.array_equal(read("k-mic-at-2,2,1.wav"), read("same.wav"))

    lines = json_lines(faltung("apply in --vary ir=irs/../irs/x.wav,irs/y.wav --vary smooth-tone=1/3,1 "
                               "--vary mix=10..90 --out-dir out --json"))
    assert slashed(lines[0]["output"]) == "out/a-ir-x-smooth-tone-1_3.wav" and len(lines) == 4
    assert list(lines[0]["varied"]) == ["ir", "smooth-tone", "mix"]


@pytest.mark.parametrize("words, part", [
    ("apply a.wav --vary gaussian=1,1 -o b.wav", "twice"), ("apply a.wav --vary gaussian=1,2 -o -", "pipe"),
    ("apply a.wav --vary gaussian=1ms,x -o b.wav", "--gaussian"), ("info --vary room=1s..2s", "list"),
    ("kernel --vary room=1s,2s --room 3s -o b.wav", "one of them"), ("kernel --vary rom=1,2 -o b.wav", "no setting"),
    ("kernel --room 1s --size 5x4x3 --vary mic-at=1,1,1 -o b.wav", ";"),
    ("apply a-gaussian-2.wav --vary gaussian=1,2 -o a.wav --plot a-gaussian-2.wav", "SVG"),
    ("kernel --ir a-gaussian-2.wav --vary gaussian=1,2 -o a.wav --force", "written over"),
    ("apply . --gaussian 1 --out-dir out --plot p.svg", "one input"), ("kernel --ir-pool . -o b.wav", "--out-dir")])
def test_a_wrong_list_writes_nothing(words, part):
    write("a.wav", noise(100))
    write("a-gaussian-2.wav", noise(100))
    refused(words, 2, part)


@pytest.mark.parametrize("frames", [0, 1, 300, 1601, 3000000])
def test_audio_of_any_length_is_drawn_in_a_small_file(frames):
    write("in.wav", noise(frames, 2))
    faltung("apply in.wav --gaussian 1kHz -o in.wav --force --plot p.svg")
    text = Path("p.svg").read_text()
    assert legend_of("p.svg") == ["Input", "in.wav"] and "nan" not in text and "inf" not in text and len(text) < 1e6


def test_the_plotted_spectrum_has_the_gain_of_the_kernel():
    write("in.wav", noise(200000))
    faltung("apply in.wav --gaussian 1 --radius 0 --gain -20dB -o out.wav --plot p.svg")
    lines = [path.get("d") for path in ElementTree.parse("p.svg").getroot() if path.get("stroke-opacity")]
    before, after = (np.array([float(point.split()[1]) for point in line[1:-2].split("L")]) for line in lines)

    # The panel is 170 high, for 100 dB.
    assert np.allclose(after - before, 34, atol=0.11)


def test_info_compares_files_and_folders_in_one_table_and_plot():
    for name, rt60 in [("rooms/a", 0.4), ("rooms/deep/b, 'c", 0.8), ("d", 1.2)]:
        write(name + ".wav", decaying(rt60, channels=2))

    Path("rooms/broken.wav").write_bytes(b"RIFF")
    done = faltung("info rooms d.wav --plot p.svg", 1)
    assert "broken.wav" in done.stderr and len(done.stdout.splitlines()) == 4
    assert [slashed(name) for name in legend_of("p.svg")] == ["rooms/a.wav", "rooms/deep/b, 'c.wav", "d.wav"]

    lines = json_lines(faltung("info rooms d.wav --json", 1))
    assert [line["rt60_s"] for line in lines] == pytest.approx([0.4, 0.8, 1.2], rel=0.03)

    rows = list(csv.DictReader(faltung("info rooms d.wav --csv", 1).stdout.splitlines()))
    assert len(rows) == 3 * 2 * 9 and next(iter(rows[0])) == "file" and rows[18]["file"] == lines[1]["file"]
    assert (rows[-2]["channel"], rows[-2]["band_hz"]) == ("2", "8000")
    assert float(rows[-2]["t30_s"]) == pytest.approx(1.2, rel=0.05)


def test_a_sweep_of_twenty_has_twenty_rows_and_colors():
    values = [f"{0.2 + 0.05 * i:.2f}s" for i in range(20)]
    rows = list(csv.DictReader(faltung(f"info --vary room={','.join(values)} --csv --plot p.svg").stdout.splitlines()))
    assert [row["room"] for row in rows[::18]] == values
    assert len({key.get("fill") for key in ElementTree.parse("p.svg").find(".//*[@id='legend']")} - {None}) == 20


@pytest.mark.parametrize("rt60, direct, lead_in", [(0.5, 5, 0), (2, 20, 3000)])
def test_d50_center_time_and_the_direct_ratio_follow_their_definitions(rt60, direct, lead_in):
    ir = decaying(rt60)[:, 0]
    ir[0] = direct
    write("ir.wav", np.r_[np.zeros(lead_in), ir] / 32)
    info, = json_lines(faltung("info ir.wav --json"))

    def d50_and_center(taps):
        energy = taps ** 2 / np.sum(taps ** 2)
        return energy[:2400].sum(), energy @ np.arange(len(taps)) / 48000

    assert (info["d50"], info["center_time_s"]) == pytest.approx(d50_and_center(ir), rel=0.002)
    assert info["drr_db"] == pytest.approx(10 * np.log10(np.sum(ir[:120] ** 2) / np.sum(ir[120:] ** 2)), abs=0.02)

    band = signal.sosfilt(signal.butter(3, [4000 / 2 ** 0.5, 4000 * 2 ** 0.5], "bp", fs=48000, output="sos"), ir)
    assert (info["bands"][6]["d50"], info["bands"][6]["center_time_s"]) == pytest.approx(d50_and_center(band), rel=0.02)


def test_info_on_a_mask_gives_its_sigma_cutoff_and_delay():
    info, = json_lines(faltung("info --gaussian 2ms --json"))
    assert info["rt60_s"] is None and info["sigma_s"] == pytest.approx(0.002) and info["delay_s"] == 0.008
    assert info["cutoff_hz"] == pytest.approx(np.sqrt(np.log(2)) / (2 * np.pi * 0.002), rel=1e-3)

    table = faltung("info --gaussian 800Hz --residual").stdout
    assert "Cutoff       800" in table and "RT60" not in table and "Octave" not in table

    # The mean of N values has a variance of (N^2 - 1) / 12, and is 3 dB down at about 0.443 / N.
    Path("mean.txt").write_text("1\n" * 101)
    info, = json_lines(faltung("info --mask mean.txt --json"))
    assert (info["sigma_frames"], info["cutoff_hz"]) == pytest.approx((850 ** 0.5, 0.44295 * 48000 / 101), rel=1e-3)


def test_a_folder_of_cabinets_becomes_a_pedal_s_format_without_clipping():
    for name, rate, channels, seconds in [("a.wav", 96000, 2, 0.06), ("sub/b.flac", 44100, 1, 0.01),
                                          ("c.aiff", 48000, 1, 0.2)]:
        taps = signal.lfilter(*signal.butter(4, 5000, fs=rate), decaying(seconds, 1, rate, channels), axis=0)
        write(f"cabinets/{name}", np.pad(taps, ((200, 0), (0, 0))), rate, "PCM_24")

    flags = "kernel --ir-pool cabinets --ir-channels 1 --min-phase --rate 48000"
    faltung(f"{flags} --bits 24 --taps 2048 --out-dir pedal")
    faltung(f"{flags} --out-dir whole")

    for name in ["a", "sub/b", "c"]:
        info, taps = soundfile.info(f"pedal/{name}.wav"), read(f"pedal/{name}.wav")
        assert (info.channels, info.samplerate, info.subtype, info.frames) == (1, 48000, "PCM_24", 2048)
        assert error_db(taps[:700], read(f"whole/{name}.wav")[:700]) < -100 and abs(taps[-1, 0]) < 1e-4
        assert np.argmax(np.abs(taps) > 0.1 * np.abs(taps).max()) < 10

    Path("loud.txt").write_text("2\n-1\n")
    assert "lowered by 6.02 dB" in faltung("kernel --ir loud.txt --bits 16 -o loud.wav").stderr
    assert (read("loud.wav")[:, 0] * 32768).tolist() == [32767, -16384]
    assert "drops" in faltung("kernel --room 1s --taps 100 -o short.wav").stderr
