"""Ambisonics, headphones and the room on surround input, against the definitions of the formats."""

import json
from pathlib import Path

import numpy as np
import pytest
import soundfile

from support import chunks_of, error_db, faltung, noise, read, refused, through, write, write_marked

# For each bit of WAV's mask, a HeSuVi file's channels for the left and the right ear.
EARS = {14: {0: (0, 1), 1: (8, 7), 2: (6, 13), 3: (6, 13), 4: (4, 5), 5: (12, 11), 9: (2, 3), 10: (10, 9)},
        7: {0: (0, 1), 1: (1, 0), 2: (6, 6), 3: (6, 6), 4: (4, 5), 5: (5, 4), 9: (2, 3), 10: (3, 2)}}


def apply(words):
    assert "warning" not in faltung(f"apply x.wav {words} -o y.wav --force").stderr
    return read("y.wav")


def room(words):
    assert "warning" not in faltung(f"kernel --room 1s {words} -o k.wav --force").stderr
    return read("k.wav")


def largest_correlation(channels):
    return abs(np.corrcoef(channels.T) - np.eye(channels.shape[1])).max()


@pytest.mark.parametrize("channels", [7, 14])
@pytest.mark.parametrize("stated, meant", [(0, 0x3), (0, 0x3f), (0, 0x63f), (0x60f, 0x60f), (0x33, 0x33), (0, 0x4)])
def test_hesuvi_takes_each_speaker_to_its_ears(channels, stated, meant):
    speakers = [bit for bit in range(11) if meant >> bit & 1]
    x, h = write_marked("x.wav", noise(3000, len(speakers)), stated), write("h.wav", noise(200, channels, 1))
    matrix = h[:, [EARS[channels][speaker] for speaker in speakers]]
    assert error_db(apply("--ir h.wav --routing hesuvi"), through(x, matrix)) < -120


@pytest.mark.parametrize("inputs, mask, channels, part", [(7, 0x70f, 14, "channel 5"), (5, 0, 14, "not marked"),
                                                          (2, 0, 8, "7 or 14")])
def test_hesuvi_refuses_what_it_has_no_place_for(inputs, mask, channels, part):
    write_marked("x.wav", noise(100, inputs), mask), write("h.wav", noise(20, channels))
    refused("apply x.wav --ir h.wav --routing hesuvi -o y.wav", 1, "h.wav", part)


def test_auto_does_as_it_did_and_names_the_routing_that_may_be_meant():
    x, h = write("x.wav", noise(500, 2)), write("h.wav", noise(20, 14, 1))
    message = faltung("apply x.wav --ir h.wav --normalize none -o y.wav").stderr
    assert "warning" in message and "--routing hesuvi" in message
    assert error_db(read("y.wav"), through(x, h.reshape(-1, 2, 7))) < -120
    assert np.array_equal(read("y.wav"), apply("--ir h.wav --normalize none --routing matrix"))

    for inputs, channels, routing in [(2, 7, "hesuvi"), (8, 14, "hesuvi"), (2, 9, "ambix")]:
        write("x.wav", noise(100, inputs)), write("h.wav", noise(20, channels))
        refused("apply x.wav --ir h.wav -o z.wav", 1, f"--routing {routing}")


@pytest.mark.parametrize("inputs", [1, 2])
@pytest.mark.parametrize("degrees, channels", [(90, 4), (-30, 9), (170, 16)])
def test_a_plane_wave_reaches_two_cardioids_from_ambix_and_fuma(inputs, degrees, channels):
    x, wave, angle = write("x.wav", noise(500, inputs)), noise(50, 1, 1), np.radians(degrees)
    gains = 0.5 + 0.5 * np.cos(angle - np.radians([60, -60]))
    expected = through(x, wave[:, :, None] * (np.diag(gains) if inputs == 2 else gains))
    higher = noise(50, channels - 4, 2)

    write("ambix.wav", np.hstack([wave * [1, np.sin(angle), 0.3, np.cos(angle)], higher]))
    write_marked("fuma.wav", np.hstack([wave * [0.5 ** 0.5, np.cos(angle), np.sin(angle), 0.3], higher]), b_format=True)

    for words in ["ambix.wav --routing ambix", "fuma.wav --routing b-format", *(["fuma.wav"] if inputs == 2 else [])]:
        assert error_db(apply(f"--normalize none --ir {words}"), expected) < -120, words


def test_a_b_format_header_leaves_what_it_has_nothing_against():
    x, h = write("x.wav", noise(500)), write_marked("h.amb", noise(50, 4, 1), b_format=True)
    assert error_db(apply("--ir h.amb --normalize none"), through(x, h[:, None, :])) < -120
    assert json.loads(faltung("info h.amb --json").stdout)["channels"] == 4
    faltung("kernel --ir h.amb --normalize none -o k.wav")
    assert chunks_of("k.wav")[b"fmt "][24:] == chunks_of("h.amb")[b"fmt "][24:]
    assert "FuMa" in faltung("apply x.wav --ir h.amb --routing ambix -o z.wav").stderr

    x = write("x.wav", noise(500, 2))
    assert error_db(apply("--ir h.amb --normalize none --routing true-stereo"), through(x, h.reshape(-1, 2, 2))) < -120


@pytest.mark.parametrize("mask, channels, lfe", [(0, 6, 3), (0xb, 3, 2), (0x2d63f, 12, 3), (0x33, 4, None)])
def test_the_room_gives_each_speaker_its_own_channel_and_leaves_lfe_dry(mask, channels, lfe):
    clicks = np.zeros((100, channels))
    clicks[5] = 0.5
    write_marked("x.wav", clicks, mask)
    y = apply("--room 1s --predelay 20ms --high-cut 9k")
    wet = np.delete(y, [] if lfe is None else lfe, axis=1)
    assert largest_correlation(wet) < 0.1

    write("x.wav", clicks[:, :2])
    stereo = apply("--room 1s --predelay 20ms --high-cut 9k")
    assert abs(10 * np.log10(np.sum(wet ** 2, axis=0) / np.sum(stereo[:, 0] ** 2))).max() < 1

    x = noise(3000, channels)
    x[:, 1] = 0
    write_marked("x.wav", x, mask)

    for words in ["", "--mix 30", "--gaussian 20", "--align 100", "--second x.wav"]:
        y = apply(f"--room 0.2s {words}")
        assert "second" in words or not y[:, 1].any()
        assert lfe is None or error_db(y[:, lfe], np.pad(x[:, lfe], (0, len(y) - len(x)))) < -120


def test_the_wide_room_begins_with_the_stereo_one_and_shares_nothing_with_the_next_seed():
    wide = room("--channels 6 --normalize none")
    assert np.array_equal(wide[:, :2], room("--normalize none"))
    assert largest_correlation(np.hstack([wide[:, [0, 1, 2, 4, 5]], room("--seed 2")])) < 0.1

    write("x.wav", noise(3000, 6))
    room("--channels 6")
    assert error_db(apply("--ir k.wav --normalize none"), apply("--room 1s")) < -120


@pytest.mark.parametrize("channels, words, b_format", [(4, "--routing ambix", False), (16, "--routing ambix", False),
                                                       (4, "", True)])
def test_the_ambisonic_room_is_a_diffuse_field_wherever_the_source_is(channels, words, b_format):
    click = np.zeros((10, channels))
    click[0, :2] = 0.5
    write_marked("x.wav", click, b_format=b_format)
    y = apply(f"--room 1s {words}")
    powers = [1, 2 / 3, 2 / 3, 2 / 3] if b_format else 1 / (2 * np.floor(np.sqrt(np.arange(channels))) + 1)
    assert largest_correlation(y) < 0.1
    assert abs(10 * np.log10(np.sum(y ** 2, axis=0) / np.sum((room("")[:, 0] / 2) ** 2) / powers)).max() < 1


def test_the_room_warns_of_input_that_may_be_ambisonic():
    write("x.wav", noise(100, 9))
    assert "--routing ambix" in faltung("apply x.wav --room 0.1s -o y.wav").stderr
    assert "does not apply" in faltung("apply x.wav --room 0.1s --routing hesuvi -o z.wav").stderr


def test_the_ambisonic_room_takes_a_second():
    write("x.wav", noise(1000, 4)), write("one.wav", np.ones((1, 1)))
    alone = "--room 0.1s --routing ambix"
    assert error_db(apply(f"{alone} --second one.wav --series"), apply(alone)) < -120


def test_a_surround_room_goes_on_to_headphones():
    write("x.wav", noise(2000, 6)), write("h.wav", noise(100, 14, 1))
    both = apply("--room 0.2s --second h.wav --series --routing hesuvi --normalize none")
    apply("--room 0.2s --normalize none")
    Path("y.wav").replace("x.wav")
    assert error_db(both, apply("--ir h.wav --routing hesuvi")) < -110


def test_a_matrix_in_one_file_may_have_more_than_64_channels():
    x, h = write("x.wav", noise(500, 32)), write("h.wav", noise(30, 1024, 1))
    faltung("kernel --ir h.wav --normalize none -o k.wav")
    assert error_db(apply("--ir k.wav --normalize none --routing matrix"), through(x, h.reshape(-1, 32, 32))) < -120


def test_the_near_ear_leads_in_a_real_hesuvi_file(data):
    faltung(f"kernel --ir {data}/responses/hesuvi-48k.wav --routing hesuvi -o k.wav")
    ears = read("k.wav").reshape(-1, 8, 2)
    onsets = np.argmax(abs(ears) > 0.25 * abs(ears).max(axis=0), axis=0)

    for speaker, near in [(0, 0), (1, 1), (4, 0), (5, 1), (6, 0), (7, 1)]:
        assert onsets[speaker, near] < onsets[speaker, 1 - near]


def test_four_real_files_are_true_stereo_and_the_near_side_leads(data):
    files = [data / f"responses/simulated-hall-{path}.flac" for path in ("ll", "lr", "rl", "rr")]
    h = np.hstack([read(file) for file in files]).reshape(-1, 2, 2)
    x = write("x.wav", noise(3000, 2), soundfile.info(str(files[0])).samplerate)
    assert error_db(apply("--normalize none " + " ".join(f"--ir {file}" for file in files)), through(x, h)) < -120

    onsets = np.argmax(abs(h) > 0.25 * abs(h).max(axis=0), axis=0)
    assert onsets[0, 0] < onsets[0, 1] and onsets[1, 1] < onsets[1, 0]
