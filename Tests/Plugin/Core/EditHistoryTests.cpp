#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/State.h"

namespace faltung::test
{
namespace
{
void turn (Rig& rig, Param param, double value)
{
    rig.instance.editHistory.beginGesture (param);
    rig.set (param, (rig.get (param) + value) / 2);
    rig.set (param, value);
    rig.instance.editHistory.endGesture();
}

void select (Rig& rig, bool isB)
{
    rig.instance.selectSide (isB);
    rig.instance.settle();
}

double gainOf (Rig& rig)
{
    rig.instance.reset();
    return rig.play ({ { 1 } })[0][0];
}
} // namespace

TEST_CASE ("Undo and redo go through knobs, files and presets, when the files are gone too", "[plugin]")
{
    Rig rig;
    rig.prepare (mono);
    CHECK_FALSE (rig.instance.status().editHistory.canUndo);

    {
        const Scratch scratch;
        rig.load (scratch, { { 0.5 } });
        turn (rig, Param::gain, 20);
        rig.load (scratch, { { 0.25 } });
        rig.loadPreset (scratch.write ("p.json", R"({"ir": "response.wav", "normalize": "peak"})"));
        rig.loadFiles ({ scratch / "gone.wav" });
    }

    for (const auto expected : { 2.5, 5.0, 0.5 })
    {
        rig.command (&Instance::undo);
        CHECK_NEAR (gainOf (rig), expected, 1e-5);
    }

    for (const auto expected : { 5.0, 2.5, 1.0, 1.0 })
    {
        rig.command (&Instance::redo);
        CHECK_NEAR (gainOf (rig), expected, 1e-5);
    }

    rig.command (&Instance::undo);
    turn (rig, Param::width, 50);
    CHECK_FALSE (rig.instance.status().editHistory.canRedo);
}

TEST_CASE ("Undo leaves alone what the host has automated", "[plugin]")
{
    Rig rig;
    turn (rig, Param::decay, 50);
    rig.set (Param::mix, 80);
    rig.command (&Instance::undo);
    CHECK ((rig.get (Param::decay) == 100 && rig.get (Param::mix) == 80));
    CHECK_FALSE (rig.instance.status().editHistory.canUndo);
}

TEST_CASE ("A project holds both sides, and an IR that they share once", "[plugin]")
{
    const Scratch scratch;
    Rig rig, reopened;
    rig.load (scratch, { noise (20000, 1) });
    const auto oneSide = rig.instance.saveState().size();
    select (rig, true);
    turn (rig, Param::gain, -20);
    CHECK (rig.instance.saveState().size() < oneSide + 3000);

    rig.load (scratch, { { 0.5 } });
    reopened.instance.restoreState (rig.instance.saveState());
    reopened.prepare (mono);
    CHECK (reopened.instance.status().editHistory.isSideB);
    CHECK_NEAR (gainOf (reopened), 0.05, 1e-6);

    select (reopened, false);
    CHECK_NEAR (gainOf (reopened), noise (1, 1)[0], 1e-6);

    reopened.command (&Instance::copyToOtherSide);
    select (reopened, true);
    select (reopened, true);
    CHECK_NEAR (gainOf (reopened), noise (1, 1)[0], 1e-6);

    reopened.command (&Instance::undo);
    CHECK_NEAR (gainOf (reopened), 0.05, 1e-6);
}

TEST_CASE ("The lock keeps Mix from a preset, and is saved", "[plugin]")
{
    Rig rig, reopened;
    rig.set (Param::mix, 100);
    rig.instance.lockMix (true);
    reopened.instance.restoreState (rig.instance.saveState());
    reopened.loadPreset ("hall");
    CHECK (reopened.get (Param::mix) == 100);

    reopened.instance.lockMix (false);
    reopened.loadPreset ("hall");
    CHECK (reopened.get (Param::mix) == loadPreset ("hall").settings.mix.value);
}

TEST_CASE ("A sound has its preset's name, and says whether it was edited since", "[plugin]")
{
    const Scratch scratch;
    Rig rig, reopened;
    rig.loadPreset ("plate");
    rig.set (Param::mix, 12);
    CHECK ((rig.instance.status().presetName == "plate" && ! rig.instance.status().isPresetEdited));

    rig.set (Param::bass, 3);
    CHECK (rig.instance.status().isPresetEdited);

    rig.instance.loader.savePreset (scratch / "Dark plate.json");
    rig.instance.settle();
    reopened.instance.restoreState (rig.instance.saveState());
    CHECK ((reopened.instance.status().presetName == "Dark plate" && ! reopened.instance.status().isPresetEdited));
    CHECK (loadPreset (scratch / "Dark plate.json").settings.bass.value == 3);
}

TEST_CASE ("Under the lock, a preset's gain does not raise the dry signal", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (mono);
    rig.instance.lockMix (true);
    rig.loadPreset (scratch.write ("p.json", R"({"room": 1, "predelay": "10ms", "gain": 30})"));
    CHECK_NEAR (gainOf (rig), 1, 0.001);
}

TEST_CASE ("Looking at the other side, or undoing nothing, keeps a state that cannot be read", "[plugin]")
{
    Rig rig;
    rig.instance.restoreState ("From the future");
    select (rig, true);
    rig.command (&Instance::undo);
    CHECK (rig.instance.saveState() == "From the future");
    CHECK (rig.instance.status().notice.isError);
}
} // namespace faltung::test
