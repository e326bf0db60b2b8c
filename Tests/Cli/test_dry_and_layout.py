"""Where the dry signal goes when the channels change, and what the output says its channels are."""

import struct
from pathlib import Path

import numpy as np
import pytest

from support import chunks_of, error_db, faltung, noise, read, refused, through, write, write_marked

ROOT_HALF = 0.5 ** 0.5
FUMA_GUID = bytes.fromhex("00002107d3118644c8c1ca000000")


def mask_of(path):
    header = chunks_of(path)[b"fmt "]
    return struct.unpack_from("<I", header, 20)[0] if len(header) >= 40 else 0


def is_b_format(path):
    return chunks_of(path)[b"fmt "].endswith(FUMA_GUID)


@pytest.mark.parametrize("channels, marks, gains", [
    (2, {}, [1, 1]), (6, {"mask": 0x3f}, [0, 0, 1, 0, 0, 0]), (6, {}, [0, 0, 1, 0, 0, 0]),
    (4, {"mask": 0x33}, [1, 1, 0, 0]), (4, {"b_format": True}, [ROOT_HALF, 1, 0, 0]),
    (5, {"b_format": True}, [ROOT_HALF, 1, 0, 1, 0]), (5, {}, [1] * 5)])
def test_a_mono_dry_signal_is_a_source_straight_ahead(channels, marks, gains):
    dry = write("in.wav", noise(3000))
    ir = write_marked("ir.wav", noise(200, channels, 1), **marks)
    faltung("apply in.wav --ir ir.wav --normalize none --mix 40 --tail cut -o out.wav")
    assert error_db(read("out.wav"), 0.4 * through(dry, ir[:, None])[:3000] + 0.6 * dry * gains) < -120


@pytest.mark.parametrize("gains", [
    [[1, 0], [0, 1], [ROOT_HALF, ROOT_HALF], [0, 0], [ROOT_HALF, 0], [0, ROOT_HALF]],  # ITU-R BS.775
    [[1, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0]], [[0.5], [0.5]]], ids=["5.1 to stereo", "stereo to 5.1", "stereo to mono"])
def test_the_dry_signal_is_mixed_up_and_down(gains):
    inputs, outputs = np.shape(gains)
    dry = write("in.wav", noise(3000, inputs))
    ir = write("ir.wav", noise(200, inputs * outputs, 1)).reshape(200, inputs, outputs)
    faltung("apply in.wav --ir ir.wav --routing matrix --normalize none --mix 40 --tail cut -o out.wav")
    assert error_db(read("out.wav"), 0.4 * through(dry, ir)[:3000] + 0.6 * dry @ gains) < -120


def test_channels_of_no_known_layout_are_not_mixed_down():
    write("in.wav", noise(3000, 5))
    write("ir.wav", noise(200, 10, 1))
    refused("apply in.wav --ir ir.wav --mix 40 -o out.wav", 1, "no dry signal", "--mix 100%")


@pytest.mark.parametrize("command", ["apply in.wav", "kernel", "apply in.wav --second other.wav"])
def test_the_layout_of_an_ir_reaches_the_output(command):
    write("in.wav", noise(3000))
    write("other.wav", noise(100, seed=2))
    write_marked("fuma.wav", noise(200, 4, 1), b_format=True)
    write_marked("surround.wav", noise(200, 6, 1), 0x60f)
    faltung(f"{command} --ir fuma.wav -o a.wav")
    faltung(f"{command} --ir surround.wav -o b.wav")
    faltung(f"{command} --ir surround.wav --ir-channels 6,5,4,3,2,1 -o picked.wav")
    assert is_b_format("a.wav") and mask_of("b.wav") == 0x60f and mask_of("picked.wav") != 0x60f


def test_the_layout_that_an_input_states_goes_before_that_of_a_parallel_ir():
    write_marked("in.wav", noise(3000, 6), 0x3f)
    write_marked("ir.wav", noise(200, 6, 1), 0x60f)
    faltung("apply in.wav --ir ir.wav -o out.wav")
    assert mask_of("out.wav") == 0x3f


def test_a_b_format_file_is_decoded_beside_a_true_stereo_file():
    write("in.wav", noise(3000))
    write_marked("fuma.wav", noise(200, 4, 1), b_format=True)
    write("four.wav", noise(200, 4, 2))
    faltung("apply in.wav --ir fuma.wav --second four.wav --blend 0 --routing true-stereo --tail cut --no-line-up "
            "-o both.wav")
    faltung("apply in.wav --ir fuma.wav --routing b-format --tail cut -o alone.wav")
    assert error_db(read("both.wav"), read("alone.wav")) < -120


def test_seven_channels_are_6_1_to_the_room_as_they_are_to_flac():
    dry = write("in.wav", noise(3000, 7), subtype="PCM_24")
    write("in.flac", dry, subtype="PCM_24")

    for name in ["in.wav", "in.flac"]:
        faltung(f"apply {name} --room 0.2 --bits float -o {name}.wav")

    assert error_db(read("in.wav.wav")[:3000, 3], dry[:, 3]) < -120
    assert error_db(read("in.wav.wav"), read("in.flac.wav")) < -120


def test_mono_through_four_channels_says_that_it_makes_four():
    write("in.wav", noise(3000))
    write("four.wav", noise(200, 4, 1))
    write_marked("fuma.wav", noise(200, 4, 1), b_format=True)
    assert "--routing true-stereo" in faltung("apply in.wav --ir four.wav -o out.wav").stderr

    for words in ["four.wav --routing matrix", "four.wav --routing true-stereo", "fuma.wav"]:
        assert faltung(f"apply in.wav --ir {words} -q --force -o out.wav").stderr == ""


@pytest.mark.parametrize("words, warning", [
    ("--early-time 30ms", "--early-time has no effect"), ("--early-time 30ms --early -3 --late -3", "--early-time has"),
    ("--reverse --min-phase", "--reverse has no effect with --min-phase"), ("--early-time 30ms --late -3", "")])
def test_a_setting_that_has_no_effect_is_named(words, warning):
    write("in.wav", noise(3000))
    message = faltung(f"apply in.wav --room 0.2 {words} -q -o out.wav").stderr
    assert warning in message and message.count("\n") == bool(warning) and Path("out.wav").exists()
