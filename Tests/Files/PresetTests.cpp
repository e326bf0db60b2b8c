#include "Files/IrFiles.h"
#include "Files/Preset.h"
#include "Kernels/Making.h"
#include "Support/Scratch.h"

namespace faltung::test
{
TEST_CASE ("A preset of version 1 opens whole", "[files]")
{
    auto expected = settingsOf (
        "ir-rate=44100 damping=20 seed=9 gaussian=800Hz radius=40 order=1 residual=true column=left decimal-comma=true "
        "ir-channels=2,1 trim-silence=true start=12 length=1.5s stretch=120 reverse=true min-phase=true fade-in=5ms "
        "decay=80 low-cut=90 high-cut=9kHz normalize=peak predelay=20ms align=peak routing=parallel mix=30 gain=-6 "
        "width=150 edge=mirror");
    expected.ir = { toUtf8 (toPath (fixture ("")).parent_path() / "left.txt"),
                    toUtf8 (toPath (fixture ("")).parent_path() / "more/right.txt") };

    CHECK (loadPreset (fixture ("preset-version-1.json")).settings == expected);
    CHECK (parsePreset (presetText (expected), "text").settings == expected);
}

TEST_CASE ("A preset of version 2 opens whole, and is written only when its keys are needed", "[files]")
{
    auto expected = settingsOf ("room=2s second-channels=2,1 blend=30 line-up=false series=true extend-tail=true "
                                "decay-low=150 low-crossover=300 "
                                "decay-high=60 high-crossover=5k direct=mute early=-3 late=2 early-time=50ms "
                                "smooth-tone=1/3 flatten=40 bass=-2 "
                                "mid=4 mid-frequency=800 treble=1.5 cut-slope=24");
    expected.second = { toUtf8 (toPath (fixture ("")).parent_path() / "plate.wav") };

    CHECK (loadPreset (fixture ("preset-version-2.json")).settings == expected);
    CHECK (parsePreset (presetText (expected), "text").settings == expected);
    CHECK_MENTIONS (presetText (expected), R"("version": 2)");
    CHECK_MENTIONS (presetText (settingsOf ("room=2s decay=50%")), R"("version": 1)");
    CHECK (parsePreset (presetText (settingsOf ("early-time=0ms")), "text").settings.earlyTime.value == 0);
}

TEST_CASE ("A preset of version 4 opens whole, and is written only for the models that it added", "[files]")
{
    const auto expected = settingsOf ("room=0.7 size=6x4x3 mic-at=1,1,1.2 mic-at=1.1,1,1.2 mics=omni "
                                      "source-at=4,2.5,1.7 scatter=10 flight-time=true");

    CHECK (loadPreset (fixture ("preset-version-4.json")).settings == expected);
    CHECK (parsePreset (presetText (expected), "text").settings == expected);
    CHECK_MENTIONS (presetText (settingsOf ("spring=2")), R"("version": 4)");
    CHECK_MENTIONS (presetText (settingsOf ("room=2")), R"("version": 1)");
}

TEST_CASE ("A preset of version 5 opens whole, and is written only for what it added", "[files]")
{
    const auto expected = settingsOf (
        "plate=2 decay=1.5s fade-out=40ms wet=-3 keep-dry=true duck=9 duck-threshold=-30 duck-release=350ms");
    CHECK (loadPreset (fixture ("preset-version-5.json")).settings == expected);
    CHECK (loadPreset (fixture ("preset-version-5.json")).origins.at ("second").path == "/responses/Hall.wav");
    CHECK (parsePreset (presetText (expected), "text").settings == expected);

    for (const auto* added : { "room=2 decay=1s", "room=2 duck=3", "room=2 fade-out=1ms" })
        CHECK_MENTIONS (presetText (settingsOf (added)), R"("version": 5)");

    CHECK (presetText (settingsOf ("room=2")).find ("duck") == std::string::npos);
}

TEST_CASE ("A preset of version 3 opens whole, and is written only for the routings that it added", "[files]")
{
    auto expected = settingsOf ("routing=hesuvi gain=-6");
    expected.ir = { toUtf8 (toPath (fixture ("")).parent_path() / "headphones.wav") };

    CHECK (loadPreset (fixture ("preset-version-3.json")).settings == expected);
    CHECK_MENTIONS (presetText (expected), R"("version": 3)");
    CHECK_MENTIONS (presetText (settingsOf ("routing=b-format")), R"("version": 1)");
}

TEST_CASE ("A preset and its IR move together", "[files]")
{
    const Scratch scratch;
    Settings settings;
    settings.ir = { scratch.write ("old/responses/taps.txt", "1\n0.5\n") };
    savePreset (scratch / "old/presets/a.json", settings, Overwrite::never);
    std::filesystem::rename (scratch / "old", scratch / "new");

    Warnings warnings;
    CHECK (loadSources (loadPreset (scratch / "new/presets/a.json").settings, warnings).first->build ({}, 0).channels
           == Signals { { 1, 0.5 } });
}

TEST_CASE ("What is wrong with a preset is named", "[files]")
{
    for (const auto& [json, part] :
         std::vector<std::pair<std::string, std::string>> { { R"({"mixx": 3})", "'mixx'" },
                                                            { R"({"mix": true})", "'mix'" },
                                                            { R"({"mix": "loud"})", "'loud'" },
                                                            { R"({"reverse": "yes"})", "'reverse'" },
                                                            { R"({"ir": 3})", "'ir'" },
                                                            { R"({"version": 6, "new": 1})", "version 6" },
                                                            { R"({"version": "1"})", "version" },
                                                            { R"({"mix": 1, "mix": 2})", "twice" },
                                                            { "{\n\"mix\": 1,\n}", "line 3" },
                                                            { "[]", "object" },
                                                            { R"({"gain": 1e999})", "range" } })
    {
        const auto message = errorOf ([&text = json] { parsePreset (text, "my.json"); });
        CHECK_MENTIONS (message, "my.json");
        CHECK_MENTIONS (message, part);
    }
}

TEST_CASE ("Every preset in Resources is built in, and makes a kernel", "[files]")
{
    const std::filesystem::directory_iterator files (fixture ("../../Resources/Presets"));
    CHECK (static_cast<std::size_t> (std::distance (files, {})) == builtInPresets().size());

    for (const auto& preset : builtInPresets())
    {
        Warnings warnings;
        CHECK_FALSE (preset.description.empty());
        CHECK (makeKernel (preset.settings, loadSources (preset.settings, warnings), 44100, 2).kernel.length() > 1);
    }
}

TEST_CASE ("An output that is not committed leaves the old file, and nothing else", "[files]")
{
    const Scratch scratch;
    const auto path = scratch.write ("a.wav", "old");
    CHECK_MENTIONS (errorOf ([&] { writeWholeFile (path, "new", Overwrite::never); }), "`force`");

    {
        OutputFile output (path, Overwrite::allowed);
        output.file().write ("new");
        CHECK_MENTIONS (errorOf ([&] { writeWholeFile (path, "other", Overwrite::allowed); }), "another process");
    }

    CHECK (contentsOf (path) == "old");
    CHECK (scratch.entries() == 1);
}
} // namespace faltung::test
