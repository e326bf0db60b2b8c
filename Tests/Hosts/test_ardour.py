"""Ardour loads the plugin, saves the project, opens it again and bounces it."""

import base64
import itertools
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from support import BUILD, ENVIRONMENT, error_db, faltung, read, shell, write

# The source counts frames from its start, since a script gets no transport position.
SOURCE = """
ardour { ["type"] = "dsp", name = "Clicks", license = "GPL", author = "Faltung", description = "A click a second" }
function dsp_ioconfig () return { { audio_in = CHANNELS, audio_out = CHANNELS } } end
local frame = 0
function dsp_run (ins, outs, count)
  for c = 1, #outs do
    local out = outs[c]:array ()
    for n = 1, count do out[n] = (frame + n) % 48000 == 24000 + 100 * c and 0.5 or 0 end
  end
  frame = frame + count
end
"""

PROJECT = """
AudioEngine:set_backend ("None (Dummy)", "", "")
local project = create_session ("FOLDER", "test", 48000)
for _ = 3, CHANNELS do project:master_out ():input ():add_port ("", nil, ARDOUR.DataType ("audio")) end
for _ = project:master_out ():n_outputs ():n_audio () + 1, CHANNELS do
  project:master_out ():output ():add_port ("", nil, ARDOUR.DataType ("audio"))
end
local track = project:new_audio_track (CHANNELS, CHANNELS, nil, 1, "track", ARDOUR.PresentationInfo.max_order,
                                       ARDOUR.TrackMode.Normal, true):front ()
local source = ARDOUR.LuaAPI.new_luaproc (project, "Clicks")
local plugin = ARDOUR.LuaAPI.new_plugin (project, "NAME", ARDOUR.PluginType.FORMAT, "")
assert (not source:isnil () and not plugin:isnil ())
track:add_processor_by_index (source, 0, nil, true)
track:add_processor_by_index (plugin, 1, nil, true)
SETTINGS
sleep (1)
project:save_state ("", false, false, false, false, false)
close_session ()
"""

REOPEN = """
AudioEngine:set_backend ("None (Dummy)", "", "")
local project = load_session ("FOLDER", "test")
sleep (1)
project:save_state ("", false, false, false, false, false)
close_session ()
"""

# The VST3 has them as ports from 0 to 1, and the LV2 as properties, which Ardour's scripts cannot reach.
SET_MIX = """
local inner = plugin:to_insert ():plugin (0)
for i = 0, inner:parameter_count () - 1 do
  if inner:parameter_label (i) == "Mix" then ARDOUR.LuaAPI.set_processor_param (plugin, i, 0.75) end
end
"""

RANGE = ('<Location id="9999" name="session" start="a0" end="a846720000" flags="IsSessionRange" locked="0" '
         'timestamp="0"/>')


def program(pattern):
    found = sorted(Path("/usr").glob(pattern))

    if not found:
        pytest.skip("Ardour is not installed")

    return found[-1]


def make_project(kind, settings, name="Faltung", channels=2):
    """Returns its file, and the environment in which Ardour finds the plugins."""
    home, scanner = Path.cwd(), program("lib/ardour*/ardour-vst3-scanner")
    environment = {**ENVIRONMENT, "HOME": str(home), "LD_LIBRARY_PATH": str(scanner.parent)}
    environment = {key: value for key, value in environment.items() if not key.startswith("XDG_")}

    shutil.copytree(BUILD / "plugins/Faltung.vst3", ".vst3/Faltung.vst3")
    shutil.copytree(BUILD / "plugins/Faltung.lv2", ".lv2/Faltung.lv2")
    scripts = Path(".config", scanner.parent.name, "scripts")
    scripts.mkdir(parents=True)
    (scripts / "clicks.lua").write_text(SOURCE.replace("CHANNELS", str(channels)))
    Path("make.lua").write_text(
        PROJECT.replace("FOLDER", str(home / "project")).replace("FORMAT", kind).replace("SETTINGS", settings)
        .replace("NAME", name).replace("CHANNELS", str(channels)))

    shell(f"{scanner} -f {home}/.vst3/Faltung.vst3 && {program('bin/ardour*-lua')} make.lua", env=environment)
    saved = Path("project/test.ardour")
    assert "Faltung" in saved.read_text()
    return saved, environment


def run_exporter(folder, environment):
    """Returns "done", "crashed", or "stuck" if it hung before it had written a frame."""
    output = Path(f"{folder}.wav").resolve()
    output.unlink(missing_ok=True)
    words = [program("bin/ardour*-export"), "-b", "float", "-o", output, folder, "test"]

    try:
        done = subprocess.run(words, env=environment, timeout=60, stdin=subprocess.DEVNULL, capture_output=True)
    except subprocess.TimeoutExpired:
        assert not output.exists() or output.stat().st_size < 1000, "it hung during the bounce"
        return "stuck"

    assert done.returncode <= 0, done.stderr[-3000:]
    return "crashed" if done.returncode < 0 else "done"


def export(with_plugin, without_plugin):
    """On a busy machine Ardour 7's exporter may deadlock as it starts, or abort on a corrupt heap, with no plugin
    loaded. A crash is put down to that only if the same project crashes on this machine without our plugin too."""
    is_ardour_at_fault = False

    for _ in range(15):
        result = with_plugin()

        if result == "done":
            return

        if result == "crashed" and not is_ardour_at_fault:
            is_ardour_at_fault = any(without_plugin() == "crashed" for _ in range(50))
            assert is_ardour_at_fault, "it crashed with our plugin, and never without it"

    raise AssertionError("no bounce with our plugin ever finished")


def copy_without_plugin(saved):
    shutil.copytree(saved.parent, "control")
    project = ElementTree.parse(saved)

    for route in project.iter("Route"):
        route[:] = [part for part in route if not part.get("name", "").startswith("Faltung")]

    project.write("control/test.ardour")
    assert "Faltung" not in [part.get("name") for part in project.iter("Processor")]


def test_a_crash_is_forgiven_only_if_it_happens_without_the_plugin_too():
    def results(*first, then):
        return itertools.chain(first, itertools.repeat(then)).__next__

    export(results("stuck", "crashed", "crashed", then="done"), results("done", "crashed", then="done"))

    with pytest.raises(AssertionError, match="never without it"):
        export(results("crashed", then="done"), results(then="done"))

    with pytest.raises(AssertionError, match="ever finished"):
        export(results(then="crashed"), results(then="crashed"))


def test_a_project_from_a_later_version_survives_being_opened_and_saved():
    saved, environment = make_project("VST3", SET_MIX)

    def chunk():
        return re.search(r"<chunk>(.*?)</chunk>", saved.read_text(), re.S)[1]

    later = re.sub(b"(?<=FALTUNG\0).", b"\x63", base64.b64decode(chunk()), flags=re.S)
    assert b"FALTUNG\0\x63" in later
    saved.write_text(saved.read_text().replace(chunk(), base64.b64encode(later).decode()) + "<!-- not saved yet -->")
    Path("again.lua").write_text(REOPEN.replace("FOLDER", str(saved.parent.resolve())))
    shell(f"{program('bin/ardour*-lua')} again.lua", env=environment)
    assert "not saved yet" not in saved.read_text()
    assert base64.b64decode(chunk()) == later


@pytest.mark.parametrize("kind, settings, mix, name, channels", [
    ("VST3", SET_MIX, 75, "Faltung", 2), ("LV2", "", 30, "Faltung", 2), ("VST3", SET_MIX, 75, "Faltung 5.1", 6)],
    ids=["VST3", "LV2", "5.1"])
def test_ardour_bounces_a_reverb_tail(kind, settings, mix, name, channels):
    saved, environment = make_project(kind, settings, name, channels)
    saved.write_text(saved.read_text().replace("<Locations/>", "<Locations></Locations>")
                     .replace("<Locations>", "<Locations>" + RANGE)
                     .replace('<PannerShell bypassed="0"', '<PannerShell bypassed="1"'))
    copy_without_plugin(saved)
    export(lambda: run_exporter("project", environment), lambda: run_exporter("control", environment))

    # Ardour runs the track for a while before it bounces, so the last second is held against the steady state.
    bounce = read("project.wav")[-48000:]
    clicks = np.zeros((5 * 48000, channels))

    for c in range(channels):
        clicks[(abs(bounce[:, 0]).argmax() + 100 * c) % 48000::48000, c] = 0.5

    write("clicks.wav", clicks)
    faltung("apply clicks.wav --room 2 --size 36x21x15 --mic-at 16,9.4,6 --distance 11 --scatter 40 --direct mute "
            f"--mix {mix} --tail cut -o expected.wav")
    assert np.count_nonzero(bounce) > 90000
    assert error_db(bounce, read("expected.wav")[-48000:]) < -120
