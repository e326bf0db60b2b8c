"""--level, against ffmpeg's ebur128 filter."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import SAME, error_db, faltung, json_lines, noise, posix_only, read, refused, shell, write


def measured(path):
    """Its loudness and its true peak. The filter's last frame has more digits than its summary."""
    log = shell(f"ffmpeg -nostdin -i {path} -af ebur128=metadata=1:peak=true,ametadata=print -f null -").stderr
    peaks = dict(re.findall(r"r128\.true_peaks_ch(\d+)=(\S+)", log))
    return float(re.findall(r"r128\.I=(\S+)", log)[-1]), 20 * np.log10(max(map(float, peaks.values())))


def program(channels, rate, seconds=6.0):
    """With pauses and a soft passage for the gates, and another level on each channel."""
    frames = round(seconds * rate)
    envelope = np.interp(np.arange(frames) / frames, [0, .2, .21, .4, .41, .7, .71, 1], [1, 1, 0, 0, .1, .3, .7, .1])
    colored = signal.lfilter(*signal.butter(4, 0.4), noise(frames, channels), axis=0)
    return colored * envelope[:, None] * np.linspace(0.4, 1, channels)


@pytest.mark.parametrize("layout, channels, rate", [
    ("mono", 1, 16000), ("stereo", 2, 44100), ("2.1", 3, 48000), ("3.0", 3, 48000), ("quad", 4, 96000),
    ("4.0", 4, 48000), ("5.0", 5, 48000), ("5.1", 6, 48000), ("'5.1(side)'", 6, 44100)])
def test_loudness_and_true_peak_are_what_ffmpeg_measures(layout, channels, rate):
    program(channels, rate).astype("<f4").tofile("raw")
    shell(f"ffmpeg -f f32le -ar {rate} -ch_layout {layout} -i raw -c:a pcm_s24le x.wav")
    write("h.wav", noise(9000, 1, 1) * np.exp(-np.arange(9000) / 1000)[:, None])

    for target, which, tolerance in [("-23LUFS", 0, 0.1), ("-60lufs", 0, 0.1), ("-1dBTP", 1, 0.2)]:
        assert "warning" not in faltung(f"apply x.wav --ir h.wav --mix 40 --level {target} -o y.wav --force").stderr
        assert measured("y.wav")[which] == pytest.approx(float(target[:-4]), abs=tolerance), target


@pytest.mark.parametrize("name", ["guitar.wav", "voice.wav"])
def test_real_recordings_get_their_level(data, name):
    for target, which, tolerance in [("-23LUFS", 0, 0.1), ("-1dBTP", 1, 0.2)]:
        faltung(f"apply {data}/dry/{name} --preset room --level {target} --bits float -o y.wav --force")
        assert measured("y.wav")[which] == pytest.approx(float(target[:-4]), abs=tolerance), target


@pytest.mark.parametrize("rate", [16000, 44100, 48000, 96000, 192000])
def test_the_true_peak_of_white_noise_is_ffmpegs_too(rate):
    for seed in range(3):
        write("x.wav", noise(50000, 1 + seed, seed), rate)
        faltung(f"apply x.wav {SAME} --level -1dBTP -o y.wav --force")
        assert measured("y.wav")[1] == pytest.approx(-1, abs=0.2)


def test_the_peak_between_the_samples_counts():
    write("x.wav", np.sin(np.pi / 2 * np.arange(48000) + np.pi / 4) * np.hanning(48000) / 10)
    faltung(f"apply x.wav {SAME} --level -1dBTP -o y.wav")
    assert 20 * np.log10(abs(read("y.wav")).max()) == pytest.approx(-1 - 3.01, abs=0.1)


def test_a_faint_result_is_gated_as_it_will_be_at_its_level():
    write("x.wav", program(2, 48000))
    Path("h.txt").write_text("0.0001\n")
    faltung("apply x.wav --ir h.txt --level -23LUFS -o y.wav")
    assert measured("y.wav")[0] == pytest.approx(-23, abs=0.1)


def test_under_400_ms_counts_as_padded_with_silence():
    write("x.wav", program(1, 48000, 0.1))
    faltung(f"apply x.wav {SAME} --level -30LUFS -o y.wav")
    write("padded.wav", np.pad(read("y.wav"), ((0, 14400), (0, 0))))
    assert len(read("y.wav")) == 4800 and measured("padded.wav")[0] == pytest.approx(-30, abs=0.1)


@pytest.mark.parametrize("frames, flags", [(9000, "--room 1"), (9000, "--room 1 --tail wrap"), (9000, "--gaussian 30"),
                                           (9000, "--room 1 --tail -15dB"), (1200000, "--preset plate --tail cut")])
def test_the_input_level_is_its_total_energy_and_one_gain(frames, flags):
    x = write("x.wav", noise(frames))
    faltung(f"apply x.wav {flags} -o plain.wav")
    line, = json_lines(shell(f"cat x.wav | faltung apply - {flags} --level input --json --jobs 3 -o y.wav"))
    assert np.sum(read("y.wav") ** 2) == pytest.approx(np.sum(x ** 2), rel=1e-5)
    assert error_db(read("y.wav"), read("plain.wav") * 10 ** (line["level_gain_db"] / 20)) < -135

    faltung(f"apply x.wav {flags} --level input --jobs 1 -o one.wav")
    assert Path("one.wav").read_bytes() == Path("y.wav").read_bytes()


@pytest.mark.parametrize("target", ["input", "-23LUFS", "-1dBTP"])
def test_silence_is_left_alone(target):
    write("in/zeros.wav", np.zeros((30000, 2)), subtype="PCM_16")
    write("in/empty.wav", np.zeros((0, 2)), subtype="PCM_16")
    write("in/dither.wav", noise(30000, 2, level=1.4 / 32768), subtype="PCM_16")
    dither, *silent = json_lines(faltung(f"apply in --room 0.3 --level {target} --out-dir out --json"))
    assert [(line["level_gain_db"], line["warnings"]) for line in silent] == [(0, [])] * 2
    assert not read("out/zeros.wav").any() and abs(read("out/dither.wav")).max() < 1e-3
    assert len(dither["warnings"]) == (target != "input")


@pytest.mark.parametrize("how, says", [("-b 8 x.wav trim 0 1 dither", "left it"), ("-e a-law x.wav trim 0 1", "noise"),
                                       ("-b 16 x.wav trim 0 1 dither -s", "noise")])
def test_the_silence_of_other_encodings_gets_a_warning(how, says):
    shell(f"sox -R -n -r 44100 {how}")
    assert says in faltung("apply x.wav --room 0.3 --level -23LUFS -o y.wav").stderr


def test_where_the_level_would_clip_on_clip_decides():
    write("x.wav", program(2, 48000), subtype="PCM_16")
    words = "apply x.wav --room 1 --level -3LUFS --json --force -o y.wav"
    refused(f"{words} --on-clip fail", 1, "x.wav", "lower --level by")

    line, = json_lines(faltung(words))
    assert line["attenuation_db"] > 3 and "misses --level" in line["warnings"][0] and abs(line["peak_db"]) < 0.01
    assert measured("y.wav")[0] == pytest.approx(-3 - line["attenuation_db"], abs=0.1)

    assert "clipped" in json_lines(faltung(f"{words} --on-clip clamp"))[0]["warnings"][0]
    assert json_lines(faltung(f"{words} --bits float"))[0]["warnings"] == []


@posix_only
@pytest.mark.parametrize("flags", ["--level -23LUFS --tail -60dB", "--level input --tail wrap"])
def test_memory_does_not_grow_with_the_input(flags):
    shell("sox -n -r 48000 -c 2 -b 16 x.wav synth 10 pinknoise vol 0.1 repeat 59")
    shell(f"ulimit -d 150000; faltung apply x.wav --room 1 {flags} --jobs 2 -o y.wav")
    assert Path("y.wav").stat().st_size >= Path("x.wav").stat().st_size > 100e6


def test_a_level_that_makes_no_sense_is_refused():
    write("x.wav", noise(100))
    write("slow.wav", noise(100), 1000)

    for value in ["-23", "23LUFS", "-80LUFS", "-1dB", "nanLUFS"]:
        refused(f"apply x.wav --room 1 --level {value} -o y.wav", 2, "--level", "LUFS")

    refused("apply x.wav --room 1 --level input --gain 3 -o y.wav", 2, "--level", "--gain")
    refused("apply x.wav --room 1 --level input -o -", 2, "--level", "pipe")
    refused("apply slow.wav --gaussian 1 --level -23LUFS -o y.wav", 1, "slow.wav", "1000 Hz")
