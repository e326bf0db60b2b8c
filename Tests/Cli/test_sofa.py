"""Head-related IRs from SOFA files."""

from pathlib import Path

import netCDF4
import numpy as np
import pytest

from support import KEMAR, error_db, faltung, noise, read, refused, shell, write, write_marked

needs_kemar = pytest.mark.skipif(not KEMAR.exists(), reason="libmysofa's KEMAR set is not installed")


def write_sofa(taps, places, kind="spherical", delays=((0, 0),), convention="SimpleFreeFieldHRIR"):
    with netCDF4.Dataset("head.sofa", "w") as file:
        # With few attributes HDF5 stores them in a way that real files do not.
        file.setncatts({"Conventions": "SOFA", "SOFAConventions": convention, "DataType": "FIR",
                        **{f"Note{number}": "none" for number in range(12)}})

        for name, size in zip("ICREMN", (1, 3, 2, 1, len(taps), taps.shape[2])):
            file.createDimension(name, size)

        for name, axes, values in [("Data.IR", "MRN", taps), ("SourcePosition", "MC", places),
                                   ("Data.SamplingRate", "I", [48000]), ("ListenerView", "IC", [[1, 0, 0]]),
                                   ("Data.Delay", "IR" if len(delays) == 1 else "MR", delays)]:
            file.createVariable(name, "f8", tuple(axes))[:] = values

        file["SourcePosition"].Type = kind


@needs_kemar
@pytest.mark.parametrize("channels, mask, ours, theirs", [
    (1, 0x4, "", ""), (1, 0x4, "--angle 90 --elevation 20", ":rotation=90:elevation=20"), (2, 0x3, "", ""),
    (6, 0x3f, "", ""), (8, 0x63f, "", "")])
def test_it_matches_the_sofalizer_of_ffmpeg(channels, mask, ours, theirs):
    write_marked("marked.wav", noise(9000, channels), mask)
    rates = [rate.to_bytes(4, "little") for rate in (48000, 44100)]
    Path("in.wav").write_bytes(Path("marked.wav").read_bytes().replace(*rates, 1))
    Path("頭.sofa").write_bytes(KEMAR.read_bytes())
    assert "warning" not in faltung(f"apply in.wav --ir 頭.sofa {ours} --tail cut -o ours.wav").stderr

    # ffmpeg takes 3 dB off for each channel.
    shell(f"ffmpeg -i in.wav -af \"sofalizer={KEMAR}:normalize=0:gain={3 * channels}{theirs}\" -c:a pcm_f32le f.wav")
    assert error_db(read("ours.wav"), read("f.wav")[:9000]) < -100


@pytest.mark.parametrize("kind, places", [("spherical", [[0, 0, 2], [90, 0, 3], [90, 0, 1], [270, 0, 2]]),
                                          ("cartesian", [[2, 0, 0], [0, 3, 0], [0, 1, 0], [0, -2, 0]])])
def test_directions_are_counter_clockwise_and_delays_are_added(kind, places):
    taps = noise(8, 16).reshape(4, 2, 16)
    delays = [[0, 0], [1, 1], [2, 7], [5, 0]]
    write_sofa(taps, places, kind, delays)
    faltung("kernel --ir head.sofa --vary angle=0,80,-90 -o k.wav")

    for angle, place in [(0, 0), (80, 2), (-90, 3)]:
        expected = [np.pad(ear, (delay, 7 - delay)) for ear, delay in zip(taps[place], delays[place])]
        assert error_db(read(f"k-angle-{angle}.wav"), np.transpose(expected)) < -200

    assert "90 degrees away" in faltung("kernel --ir head.sofa --elevation 90 -o up.wav").stderr
    assert "for mono input" in faltung("kernel --ir head.sofa --angle 10 --channels 2 -o stereo.wav").stderr


def test_what_does_not_fit_is_refused_by_name():
    write_sofa(np.ones((1, 2, 4)), [[0, 0, 1]], convention="SingleRoomSRIR")
    refused("info head.sofa", 1, "head.sofa", "SingleRoomSRIR")
    write_sofa(np.full((1, 2, 4), np.nan), [[0, 0, 1]])
    refused("info head.sofa", 1, "damaged")
    write_sofa(np.ones((1, 2, 4)), [[0, 0, 1]])
    write("four.wav", noise(100, 4))
    refused("apply four.wav --ir head.sofa -o out.wav", 1, "not marked as a speaker")
    refused("kernel --room 1s --second head.sofa -o out.wav", 1, "only --ir")


@needs_kemar
def test_a_damaged_file_gives_an_error_or_a_result_and_never_a_crash():
    whole, random = KEMAR.read_bytes(), np.random.default_rng(1)
    Path("damaged").mkdir()

    for number in range(60):
        damaged = np.frombuffer(whole, np.uint8)[:random.integers(len(whole)) if number % 4 == 0 else None].copy()
        damaged[random.integers(min(40000, len(damaged)), size=3)] = random.integers(256, size=3)
        Path(f"damaged/{number}.sofa").write_bytes(damaged.tobytes())

    done = faltung("info damaged/*.sofa --json", 1)
    assert len(done.stdout.splitlines()) + sum("warning" not in line for line in done.stderr.splitlines()) == 60
