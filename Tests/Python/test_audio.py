"""The module gives what the command gives."""

import re
from pathlib import Path

import numpy as np
import pytest
import soundfile

import faltung
import support
from faltung import _core
from support import KEMAR, error_db, json_lines, noise, read, write

pytestmark = pytest.mark.filterwarnings("error::faltung.FaltungWarning")
ROOM = {"room": "0.3s", "size": [6, 4, 3]}
IR = {"ir": "ir.wav"}

# Each setting is in one of these, where it has an effect.
SOUNDS = [
    {"preset": "hall", "low_cut": "200Hz", "tail": "cut", "high_cut": 5000, "cut_slope": 24},
    {**ROOM, "damping": 20, "seed": 7, "mic_at": [2, 2, 1], "mics": "xy", "distance": 1.5, "angle": 30,
     "scatter": "60%", "flight_time": True, "level": "-23LUFS"},
    {**ROOM, "source_at": "1,1,1", "direct": "mute", "early": -3, "late": "2dB", "early_time": "30ms", "tail": "wrap"},
    {"plate": 0.5, "decay": "50%", "decay_low": 150, "low_crossover": 300, "decay_high": 50, "high_crossover": "3kHz"},
    {"spring": "0.4s", "mix": 40, "gain": -3, "width": 150, "wet": 2, "keep_dry": True, "predelay": "10ms",
     "duck": 9, "duck_threshold": -20, "duck_release": "50ms", "tail": "-40dB"},
    {**IR, "ir_channels": [2, 1], "routing": "parallel", "extend_tail": True, "trim_silence": True, "start": 2,
     "length": "50ms", "stretch": 120, "reverse": True, "fade_in": "2ms", "fade_out": "5ms", "level": "input"},
    {**IR, "second": ["ir.wav", "ir.wav"], "second_channels": "1,4", "blend": 30, "line_up": False, "min_phase": True,
     "flatten": 50, "bass": 3, "mid": -2, "mid_frequency": 700, "treble": 1, "normalize": "peak", "level": "-1dBTP"},
    {**IR, "second": Path("ir.wav"), "series": True, "smooth_tone": "1/3", "eq": "eq.txt", "jobs": 2},
    {"ir": "taps.csv", "ir_rate": 44100, "column": 2, "decimal_point": True, "align": "peak", "mix": 50},
    {"ir": "taps.bin", "ir_format": "f32"},
    {"gaussian": "1ms", "radius": 100, "order": 1, "edge": "mirror"},
    {"mask": "mask.txt", "decimal_comma": True, "residual": True, "edge": "renormalize"},
    {"ir": str(KEMAR), "elevation": 20, "angle": 40}]


@pytest.fixture
def files():
    write("ir.wav", noise(6000, 2, 1) * np.exp(-np.arange(6000) / 600)[:, None], 44100)
    np.savetxt("taps.csv", noise(40, 2, 2), delimiter=",")
    (noise(500, 1, 3)[:, 0] * np.exp(-np.arange(500) / 50)).astype("<f4").tofile("taps.bin")
    Path("mask.txt").write_text("0,25\n0,5\n0,25\n")
    Path("eq.txt").write_text("Filter: ON PK Fc 900 Hz Gain 4 dB Q 1\n")


def flags_for(sound):
    words = []

    for keyword, value in sound.items():
        flag = keyword.replace("_", "-")

        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif isinstance(value, list) and isinstance(value[0], str):
            words += [f"--{flag} {each}" for each in value]
        elif isinstance(value, list):
            words.append(f"--{flag} " + ("x" if flag == "size" else ",").join(map(str, value)))
        else:
            words.append(f"--{flag} {value}")

    return " ".join(words)


def test_the_sounds_below_have_every_setting():
    assert {row[0] for row in _core.settings()} <= {keyword for sound in SOUNDS for keyword in sound}


@pytest.mark.parametrize("sound", SOUNDS, ids=lambda sound: " ".join(list(sound)[:3]))
@pytest.mark.parametrize("dtype, subtype, precision", [("float32", "FLOAT", None), ("float64", "DOUBLE", None),
                                                       ("float32", "FLOAT", "double")])
def test_apply_has_the_bits_of_the_command(files, sound, dtype, subtype, precision):
    x = np.random.default_rng(1).normal(0, 0.1, (30000, 1 if "elevation" in sound else 2)).astype(dtype)
    sound = {**sound, "precision": precision} if precision else sound
    write("in.wav", x, subtype=subtype)
    support.faltung(f"apply in.wav {flags_for(sound)} -o out.wav")
    expected = soundfile.read("out.wav", dtype=dtype)[0]

    for actual in [faltung.apply(x, 48000, **sound), faltung.Effect(48000, x.shape[1], **sound)(x)]:
        assert actual.dtype == dtype and np.array_equal(actual, expected)


def test_kernel_and_measure_are_those_of_the_command():
    sound = {**ROOM, "mics": "omni", "distance": 2}
    h = faltung.kernel(16000, channels=1, **sound)
    support.faltung(f"kernel --rate 16000 --channels 1 {flags_for(sound)} --bits double -o h.wav")
    assert np.array_equal(h, read("h.wav")[:, 0])

    info, = json_lines(support.faltung("info h.wav --json"))
    assert faltung.measure("h.wav") == info and faltung.measure(h, 16000) == {**info, "file": "ir"}
    assert np.array_equal(faltung.apply(np.ones(1), 16000, ir=h).round(12), h.round(12))


def test_arrays_are_taken_as_coefficients_are():
    x, h = noise(3000, 2), noise(200, 2, 1)
    write("in.wav", x, subtype="DOUBLE")
    np.save("h.npy", h)
    np.savetxt("mask.txt", [1, 2, 1])
    support.faltung("apply in.wav --ir h.npy --second h.npy --series --mask mask.txt --ir-rate 32000 -o out.wav")
    assert np.array_equal(faltung.apply(x, 48000, ir=h, second=h, series=True, mask=[1, 2, 1], ir_rate=np.int64(32000)),
                          read("out.wav"))


def test_places_may_be_rows_and_kernel_warns_of_mixing():
    rows = np.array([[1, 1, 1], [1.1, 1, 1]])
    expected = faltung.kernel(8000, 1, **ROOM, mics="omni", mic_at=["1,1,1", "1.1,1,1"])

    with pytest.warns(faltung.FaltungWarning, match="`mix` is not part"):
        assert np.array_equal(faltung.kernel(8000, 1, **ROOM, mics="omni", mic_at=rows, mix=30), expected)


def test_any_layout_in_memory_gives_the_same_and_is_left_as_it_was():
    x = noise(4000, 2).astype("float32")
    expected = faltung.apply(x, 8000, room=0.1)
    frozen = np.frombuffer(x.tobytes(), "float32").reshape(x.shape)
    unaligned = np.frombuffer(b"." + x.tobytes(), "float32", offset=1).reshape(x.shape)

    for form in [np.asfortranarray(x), np.repeat(x, 2, axis=0)[::2], x[::-1].copy()[::-1], frozen, unaligned,
                 x.astype(">f4")]:
        assert np.array_equal(faltung.apply(form, 8000.0, room=0.1, seed=None), expected) and np.array_equal(form, x)

    assert faltung.apply(x[:, 0], 8000, gaussian=2).shape == (4000,)
    assert faltung.apply(x[:, :1], 8000, gaussian=2).shape == (4000, 1)
    assert faltung.apply(x[:0], 8000, room=0.1).shape == (0, 2)


@pytest.mark.parametrize("dtype, tolerance", [("float32", -120), ("float64", -270)])
@pytest.mark.parametrize("sound", [{"room": 0.2, "mix": 40, "duck": 6, "gain": -2},
                                   {"ir": np.hanning(301), "align": "peak", "mix": 70}], ids=["room", "aligned"])
def test_a_stream_is_the_clip_and_comes_late_by_its_latency(sound, dtype, tolerance):
    x = noise(9000).astype(dtype)
    effect = faltung.Effect(16000, 1, **sound)
    clip = effect(x)
    effect.process(x[:500].astype("float32"))
    effect.reset()

    padded = np.pad(x, ((0, len(clip) + effect.latency - len(x)), (0, 0)))
    stream = np.concatenate([effect.process(block) for block in np.split(padded, [0, 1, 64, 1000, 1001, 7000])])
    assert stream.dtype == dtype and stream.shape[1] == effect.outputs
    assert error_db(stream[effect.latency:].astype(float), clip.astype(float)) < tolerance


X = noise(1000, 2)
WITH_NAN = np.where(np.arange(1000)[:, None] == 700, np.nan, X)


@pytest.mark.parametrize("call, kind, words", [
    (lambda: faltung.apply(WITH_NAN, 8000, room=1), ValueError, "x: frame 700"),
    (lambda: faltung.apply(X.T, 8000, room=1), ValueError, "x.T"),
    (lambda: faltung.apply(X[None], 8000, room=1), ValueError, "shape"),
    (lambda: faltung.apply(X.astype("int16"), 8000, room=1), ValueError, "int16"),
    (lambda: faltung.apply(X, 0, room=1), ValueError, "rate"),
    (lambda: faltung.apply(X, 8000), ValueError, "`room`"),
    (lambda: faltung.apply(X, 8000, room=1, low_cut="often"), ValueError, "`low_cut`"),
    (lambda: faltung.apply(X, 8000, room=1, min_phase="yes"), ValueError, "`min_phase`"),
    (lambda: faltung.apply(X, 8000, room=float("nan")), ValueError, "`room`"),
    (lambda: faltung.apply(X, 8000, room=1, lowcut=3), ValueError, "lowcut"),
    (lambda: faltung.apply(X, 8000, room=1, tail=object()), ValueError, "`tail`"),
    (lambda: faltung.apply(X, 8000, preset="nothing"), ValueError, "preset"),
    (lambda: faltung.apply(X, 8000, preset="gone.json"), FileNotFoundError, "preset: gone.json"),
    (lambda: faltung.apply(X, 8000, room=1, second="gone.wav"), FileNotFoundError, "second: gone.wav"),
    (lambda: faltung.apply(X, 8000, ir=__file__), OSError, "ir: "),
    (lambda: faltung.apply(X, 8000, ir=WITH_NAN), ValueError, "ir: frame 700"),
    (lambda: faltung.apply(X, 8000, ir=X.T), ValueError, "ir.T"),
    (lambda: faltung.apply(X, 8000, ir=(X, 8000)), ValueError, "ir_rate"),
    (lambda: faltung.kernel(room=1, tail="cut"), ValueError, "`tail`"),
    (lambda: faltung.measure(X), ValueError, "rate"),
    (lambda: faltung.Effect(8000, 1, room=1)(X), ValueError, "made for 1"),
    (lambda: faltung.Effect(8000, 2, room=1).process(X[:8].T), ValueError, "block.T"),
    (lambda: faltung.Effect(8000, 2, room=1).process(WITH_NAN), ValueError, "NaN"),
    (lambda: faltung.Effect(8000, 2, room=1, level="input").process(X), ValueError, "`level`")])
def test_an_error_names_its_keyword(call, kind, words):
    with pytest.raises(kind, match=re.escape(words)):
        call()


def test_a_warning_names_its_keyword_and_the_line_of_the_call():
    with pytest.warns(faltung.FaltungWarning, match="`early_time` has no effect") as caught:
        faltung.apply(X, 8000, room=1, early_time="20ms")

    assert [warning.filename for warning in caught] == [__file__]
