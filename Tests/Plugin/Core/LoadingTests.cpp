#include "Files/Preset.h"
#include "Plugin/Core/Rig.h"

namespace faltung::test
{
TEST_CASE ("A file that fails to load keeps the sound, and says why", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (mono);
    rig.load (scratch, { { 0.5 } });
    writeIr (scratch / "silent.wav", { { Signal (10) }, 48000 }, Overwrite::never);
    writeIr (scratch / "long.wav", { { noise (61000, 1) }, 1000 }, Overwrite::never);

    for (const auto& [path, reason] : { std::pair (scratch / "gone.wav", "gone.wav: cannot open"),
                                        { scratch / "silent.wav", "silent.wav: the IR is silent" },
                                        { scratch / "long.wav", "limit of 60 s" },
                                        { scratch.write ("notes.txt", "Dear reader"), "no numbers" } })
    {
        rig.loadFiles ({ path });
        CHECK_MENTIONS (rig.instance.status().notice.text, reason);
        CHECK (rig.instance.status().notice.isError);
        CHECK (rig.play ({ { 1, 0 } }) == Signals { { 0.5, 0 } });
    }
}

TEST_CASE ("Two files are a pair, and the arrows go round a folder past a bad file", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 3 } }, 48000, "c.wav");
    rig.load (scratch, { { 1 } }, 48000, "A.wav");
    scratch.write ("b.wav", "RIFF\1\2\3\4WAVE");
    scratch.write ("read me.txt", "notes");

    for (const auto& [steps, name] : { std::pair (1, "A.wav"), { 1, "c.wav" }, { 1, "A.wav" }, { -1, "c.wav" } })
    {
        rig.instance.loader.loadNeighbor (steps);
        rig.instance.settle();
        CHECK (rig.instance.status().file->ir.name == name);
    }

    rig.loadFiles ({ scratch / "A.wav", scratch / "c.wav" });
    CHECK (rig.instance.status().file->ir.channels == Signals { { 1 }, { 3 } });
}

TEST_CASE ("An exported preset renders the same audio on the command line, and imports again", "[plugin]")
{
    const auto layout = GENERATE (HostLayout { 48000, 1, 1 }, HostLayout { 44100, 1, 2 }, HostLayout { 96000, 2, 2 });
    const auto variant = GENERATE (0, 1, 2, 3, 4, 5);
    INFO (layout.input.name() << " to " << layout.output.name() << ", variant " << variant);

    const Scratch scratch;
    Rig rig;
    rig.prepare (layout);
    rig.set (Param::room, 0.3);

    if (variant == 1 || variant == 2)
        rig.load (scratch, { decayingNoise (9000, 6000, 1), noise (9000, 2), noise (9000, 3), noise (9000, 4) }, 44100);

    if (variant == 3)
        rig.instance.loader.loadIr ({ scratch.write ("taps.txt", "0.5\n0.25\n-0.125\n") });

    rig.instance.settle();
    std::mt19937 random (static_cast<unsigned> (variant));

    for (const auto param : { Param::mix, Param::gain, Param::width, Param::damping, Param::stretch, Param::decay,
                              Param::lowCut, Param::highCut, Param::sigma })
        rig.instance.patch.setNormalized (param, 0.3F + 0.3F * static_cast<float> (random() % 1000) / 1000);

    rig.set (Param::predelay, 0.0031);
    rig.set (Param::start, 0.004);
    rig.set (Param::reverse, variant % 2);
    rig.set (Param::routing, variant == 2 ? 4 : 0);
    rig.set (Param::smoothingRange, variant == 5 ? 0 : variant % 3);
    rig.set (Param::residual, variant == 4 ? 1 : 0);
    rig.set (Param::source, variant >= 4 ? 0 : rig.get (Param::source));

    const auto preset = scratch / "it's here/my sound.json";
    rig.instance.loader.exportPreset (preset);
    rig.instance.settle();
    CHECK_MENTIONS (rig.instance.status().notice.command, Shell::usual == Shell::posix
                                                              ? R"(it'\''s here/my sound.json' --out-dir)"
                                                              : R"(it''s here\my sound.json' --out-dir)");

    Rig imported;
    imported.prepare (layout);
    imported.loadPreset (preset);

    for (auto* player : { &rig, &imported })
        CHECK (player->errorAgainstApplyDb (scratch, preset) < -120);
}

TEST_CASE ("A file with a lead-in says where to start, and a preset's onset becomes a time", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (mono);
    auto taps = impulse (30000, 24048);
    taps[100] = 0.01;
    rig.load (scratch, { taps });
    CHECK_MENTIONS (rig.instance.status().notice.wholeText(), "lead-in of 501 ms");

    const auto preset =
        scratch.write ("p.json", R"({"ir": "response.wav", "start": "onset", "trim-silence": true, "mix": 50})");
    rig.loadPreset (preset);
    CHECK (rig.instance.status().notice.text.empty());
    CHECK (rig.errorAgainstApplyDb (scratch, preset) < -120);
    CHECK_FALSE (specOf (Param::start).parse ("onset"));
}

TEST_CASE ("An IR at another rate does not comb against the dry signal, and adds no latency", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 1 } }, 44100);
    rig.set (Param::mix, 50);
    rig.prepare (mono);
    const auto played = rig.play ({ impulse (2000) })[0];

    for (double hertz = 20; hertz < 10000; hertz *= 1.1)
        CHECK_NEAR (gainDbAt (played, hertz, 48000), 0, 0.1);

    CHECK (rig.latency == 0);
}

TEST_CASE ("An export writes over no other file", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 1, 0.1 } });
    scratch.write ("song.wav", "precious");

    for (int i = 0; i < 2; ++i)
        rig.instance.loader.exportPreset (scratch / "song.json");

    rig.instance.settle();
    CHECK (contentsOf (scratch / "song.wav") == "precious");
    CHECK (loadPreset (scratch / "song.json").settings.ir == std::vector { scratch / "song-2.wav" });
}

TEST_CASE ("Every built-in preset loads, and one that the plugin cannot play is refused", "[plugin]")
{
    const Scratch scratch;
    Rig rig;

    for (const auto& preset : builtInPresets())
    {
        rig.loadPreset (preset.name);
        CHECK (rig.instance.status().notice.text.empty());
        CHECK (rig.instance.patch.get().toSettings (stereo).room == preset.settings.room);
        CHECK (rig.get (Param::mix) == preset.settings.mix.value);
    }

    const auto before = rig.instance.saveState();

    for (const auto& [json, reason] : { std::pair (R"({"gaussian": 5, "order": 1})", "'order'"),
                                        { R"({"room": 2, "predelay": "5s"})", "predelay" } })
    {
        rig.loadPreset (scratch.write ("odd.json", json));
        CHECK_MENTIONS (rig.instance.status().notice.text, reason);
        CHECK (rig.instance.saveState() == before);
    }
}
} // namespace faltung::test
