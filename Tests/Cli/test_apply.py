"""What `apply` computes."""

from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy import ndimage, signal

from support import SAME, error_db, faltung, json_lines, noise, read, refused, shell, write


def convolved(x, h):
    return np.stack([np.convolve(x[:, c % x.shape[1]], h[:, c % h.shape[1]])
                     for c in range(max(x.shape[1], h.shape[1]))], axis=1)


@pytest.mark.parametrize("frames, taps", [(1, 1), (1, 900), (40000, 7), (50000, 3000), (700, 70000)])
@pytest.mark.parametrize("flags, bound", [("", -125), ("--bits double", -280)])
def test_a_response_is_exact(frames, taps, flags, bound):
    x, h = write("x.wav", noise(frames, 2)), write("h.wav", noise(taps, 2, 1))
    faltung(f"apply x.wav --ir h.wav --normalize none -o y.wav {flags}")
    assert error_db(read("y.wav"), convolved(x, h)) < bound


@pytest.mark.parametrize("inputs, channels, name", [
    (3, 1, "each channel"), (1, 2, "mono to stereo"), (2, 4, "true-stereo"), (2, 6, "matrix 2x3"), (6, 6, "parallel")])
def test_routings(inputs, channels, name):
    x, h = write("x.wav", noise(3000, inputs)), write("h.wav", noise(500, channels, 1))
    assert name in faltung("apply x.wav --ir h.wav --normalize none -o y.wav").stderr
    outputs = channels // inputs
    expected = convolved(x, h) if channels in (1, inputs) else sum(
        convolved(x[:, [i]], h[:, i * outputs:(i + 1) * outputs]) for i in range(inputs))
    assert error_db(read("y.wav"), expected) < -125


@pytest.mark.parametrize("align", [0, 30, 20000])
@pytest.mark.parametrize("tail", ["keep", "cut"])
def test_mix_gain_width_and_tail(align, tail):
    x, h = write("x.wav", noise(90000)), write("h.wav", noise(21000, 2, 1))
    faltung(f"apply x.wav --ir h.wav --normalize none --align {align} --tail {tail} --mix 30% --gain -6dB "
            "--width 150 -o y.wav")
    wet = signal.fftconvolve(x, h)[align:][:None if tail == "keep" else 90000]
    middle = wet.mean(axis=1, keepdims=True)
    dry = np.pad(x, ((0, len(wet) - len(x)), (0, 0)))
    assert error_db(read("y.wav"), 10 ** (-6 / 20) * (0.7 * dry + 0.3 * (middle + 1.5 * (wet - middle)))) < -125


@pytest.mark.parametrize("edge", ["reflect", "zero", "nearest", "mirror", "wrap", "renormalize"])
@pytest.mark.parametrize("frames, sigma", [(1, 3), (2, 3), (50, 40), (40000, 0.8), (40000, 300)])
def test_a_gaussian_agrees_with_scipy(edge, frames, sigma):
    x = write("x.wav", noise(frames, 2) + 0.125)
    mode = "constant" if edge in ("zero", "renormalize") else edge
    smooth = ndimage.gaussian_filter1d(x, sigma, axis=0, mode=mode)

    if edge == "renormalize":
        smooth /= ndimage.gaussian_filter1d(np.ones_like(x), sigma, axis=0, mode=mode)

    faltung(f"apply x.wav --gaussian {sigma} --edge {edge} -o single.wav")
    faltung(f"apply x.wav --gaussian {sigma} --edge {edge} --residual --mix 50 --bits double -o double.wav")
    assert error_db(read("single.wav"), smooth) < -125
    assert error_db(read("double.wav"), x - smooth / 2) < -270


@pytest.mark.parametrize("flags, expected", [
    ("--gaussian 0.5ms --order 1", lambda x: ndimage.gaussian_filter1d(x, 24, axis=0, order=1)),
    ("--gaussian 3 --order 2", lambda x: ndimage.gaussian_filter1d(x, 3, axis=0, order=2)),
    ("--gaussian 5 --radius 7 --edge discard", lambda x: ndimage.gaussian_filter1d(x, 5, axis=0, radius=7)[7:-7]),
    ("--mask even.txt", lambda x: ndimage.correlate1d(x, [1, -2, 0.5, 4], axis=0)),
    ("--mask odd.txt --edge wrap", lambda x: ndimage.correlate1d(x, [1, -2, 0.5], axis=0, mode="wrap"))])
def test_other_masks_agree_with_scipy(flags, expected):
    x = write("x.wav", noise(5000))
    Path("even.txt").write_text("1 -2 0.5 4")
    Path("odd.txt").write_text("1 -2 0.5")
    shell(f"cat x.wav | faltung apply - {flags} --bits double -o y.wav")
    assert error_db(read("y.wav"), expected(x)) < -270


def test_the_predelay_of_a_mask_is_silent():
    x = write("x.wav", noise(5000))
    shell("echo 1 | faltung apply x.wav --mask - --predelay 1000 -o y.wav")
    assert error_db(read("y.wav"), np.pad(x, ((1000, 0), (0, 0)))[:5000]) < -125


def test_loudness_keeps_the_power_of_pink_noise():
    hertz = np.fft.rfftfreq(2 ** 21, 1 / 48000)
    spectrum = np.exp(2j * np.pi * np.random.default_rng(1).random(len(hertz))) / np.sqrt(np.maximum(hertz, 1))
    x = write("x.wav", np.fft.irfft(spectrum * (hertz >= 20) * (hertz <= 20000)) * 1000)
    write("h.wav", signal.lfilter([1], [1, -0.9], noise(100000, 2), axis=0), 44100)
    faltung("apply x.wav --ir h.wav -o y.wav")
    assert abs(10 * np.log10(np.sum(read("y.wav") ** 2) / 2 / np.sum(x ** 2))) < 0.1


def test_overflow_is_attenuated_clamped_or_refused():
    x = write("x.wav", noise(60000, level=0.9), subtype="PCM_24")
    loud = f"{SAME} --gain 6"
    expected = x * 10 ** (6 / 20)

    done = faltung(f"apply x.wav {loud} -o lowered.wav --json")
    assert f"lowered by {20 * np.log10(abs(expected).max()):.2f} dB" in done.stderr
    assert error_db(read("lowered.wav"), expected / abs(expected).max()) < -120
    assert abs(json_lines(done)[0]["peak_db"]) < 0.001

    assert "clamped" in faltung(f"apply x.wav {loud} --on-clip clamp -o clamped.wav").stderr
    assert "pipe" in shell(f"faltung apply x.wav {loud} -o - | cat > piped.wav").stderr
    assert error_db(read("clamped.wav"), np.clip(expected, -1, 1)) < -120
    assert np.array_equal(read("piped.wav"), read("clamped.wav"))

    faltung(f"apply x.wav {loud} --bits float -o float.wav")
    assert error_db(read("float.wav"), expected) < -125
    refused(f"apply x.wav {loud} --on-clip fail -o failed.wav", 1, "x.wav", "clip", "--gain")


def test_dither_comes_at_16_bits_and_repeats():
    x = write("x.wav", np.full((50000, 1), 0.3 / 32768))

    for flags, name in [("--bits 16", "a"), ("--bits 16 --jobs 3", "b"), ("--bits 16 --dither none", "c"),
                        ("--bits 24", "d")]:
        faltung(f"apply x.wav --gaussian 2 {flags} -o {name}.wav")

    assert abs(read("a.wav").mean() * 32768 - 0.3) < 0.02
    assert Path("a.wav").read_bytes() == Path("b.wav").read_bytes()
    assert not read("c.wav").any()
    assert np.array_equal(read("d.wav"), np.round(x * 2 ** 23) / 2 ** 23)


def test_an_empty_input_gives_an_empty_output():
    write("x.wav", np.zeros((0, 2)))

    for index, kernel in enumerate(["--room 1", "--gaussian 9"]):
        faltung(f"apply x.wav {kernel} -o {index}.wav")
        assert soundfile.info(f"{index}.wav").frames == 0


@pytest.mark.parametrize("words, status, parts", [
    ("gone.wav --room 1 -o y.wav", 1, ["gone.wav", "No such file"]),
    ("x.wav --ir gone.wav -o y.wav", 1, ["gone.wav", "No such file"]),
    ("notes.wav --room 1 -o y.wav", 1, ["notes.wav", "not audio"]),
    ("x.wav --ir three.wav -o y.wav", 1, ["three.wav", "3 channels", "--ir-channels"]),
    ("x.wav --ir nan.wav -o y.wav", 1, ["nan.wav", "frame 30000"]),
    ("nan.wav --gaussian 9 -o y.wav", 1, ["nan.wav", "frame 30000"]),
    ("x.wav --room 1 -o three.wav", 1, ["three.wav", "--force"]),
    ("x.wav --room 1 -o gone/y.wav", 1, ["gone/y.wav", "No such file"]),
    ("x.wav --room 1 --bits float -o y.flac", 1, ["y.flac", "--bits"]),
    ("x.wav --room 1 -o y.doc", 2, ["y.doc", ".wav"]),
    ("x.wav -o y.wav", 2, ["--ir"]),
    ("x.wav --room 1", 2, ["--out-dir"]),
    ("x.wav --room 1 --mxi 30 -o y.wav", 2, ["--mxi", "--mix"]),
    ("x.wav --room 1 --mix 300% -o y.wav", 2, ["--mix", "300%"]),
    ("x.wav --room 1 -o --force", 2, ["--output"]),
    ("x.wav --preset hal -o y.wav", 2, ["hal", "faltung presets"]),
    ("x.wav x.wav --room 1 -o y.wav", 2, ["--out-dir"]),
    ("x.wav --gaussian 2 --order 1 --edge renormalize -o y.wav", 2, ["renormalize"])])
def test_errors_name_the_cause_and_leave_nothing(words, status, parts):
    write("x.wav", noise(100, 2))
    write("three.wav", noise(100, 3))
    write("nan.wav", np.where(np.arange(50000) == 30000, np.nan, 0.1))
    Path("notes.wav").write_text("Not a sound.")
    refused(f"apply {words}", status, *parts)


def test_help_and_version():
    assert "faltung apply voice.wav" in faltung("--help").stdout
    assert "--on-clip" in faltung("apply --help").stdout
    assert any(name in faltung("--version").stdout for name in ("AVX", "SSE", "NEON"))
    refused("aply", 2, "apply")


@pytest.mark.parametrize("subtype, step", [("PCM_16", 2 ** -15), ("PCM_U8", 2 ** -7)])
@pytest.mark.parametrize("extension", ["wav", "flac"])
def test_no_dither_where_there_is_nothing_to_round(subtype, step, extension):
    x = np.floor(noise(200000, 2, level=0.9999) / step) * step
    x[50000:90000] = x[:, 1] = 0
    write("x.wav", x, subtype=subtype)
    write("delay.wav", np.eye(3000)[-1])
    write("h.wav", noise(3000, seed=1) / 50)

    for flags, delay in [("--gaussian 1 --radius 0", 0), ("--ir delay.wav --normalize none", 2999),
                         ("--ir h.wav --mix 0 --tail cut", 0)]:
        faltung(f"apply x.wav {flags} -o y.{extension} --force")
        assert np.array_equal(read(f"y.{extension}"), np.pad(x, ((delay, 0), (0, 0))))

    faltung(f"apply x.wav --ir h.wav --normalize none -o y.{extension} --force")
    y = read(f"y.{extension}")
    rest = (y - signal.fftconvolve(x, read("h.wav"))) / step
    assert not y[53000:90000].any() and not y[:, 1].any()
    assert rest[100000:200000, 0].var() == pytest.approx(1 / 4, rel=0.03)


def test_the_help_begins_with_examples_and_the_common_flags():
    text = faltung("apply --help").stdout
    flags = [line.split("--")[1].split()[0] for line in text.splitlines() if line.startswith("  -")]
    assert text.index("Examples:") < text.index("Common flags:") < text.index("Options:")
    assert {"output", "preset", "ir", "mix"} <= set(flags[:12]) and len(set(flags)) == len(flags) > 70
    assert "`" not in text
