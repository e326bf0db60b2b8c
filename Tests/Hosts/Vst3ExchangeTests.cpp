#include "Files/IrFiles.h"
#include "Hosts/Vst3Host.h"
#include "Support/Scratch.h"

// Tests/Archives runs these: the first on one system and the second on another, in the same folder.
namespace faltung::test
{
namespace
{
Signals bounce (juce::AudioPluginInstance& plugin)
{
    plugin.setNonRealtime (true);
    prepare (plugin, 48000, 256);
    return play (plugin, noises (2, 60000, 1));
}
} // namespace

TEST_CASE ("Save projects for another system", "[.][save-projects]")
{
    const Values shaping { { Param::mix, 70 },        { Param::stretch, 110 }, { Param::decay, 80 },
                           { Param::lowCut, 90 },     { Param::width, 130 },   { Param::smoothingRange, 1 },
                           { Param::predelay, 0.011 } };
    const Signals ir { decayingNoise (30000, 20000, 1), decayingNoise (30000, 20000, 2) };
    auto withFile = patchWith (ir, 44100, shaping);
    withFile.details.file =
        embedIr ({ ir, 44100, "Große Halle.wav" }, toUtf8 (std::filesystem::current_path() / "x.wav"));

    for (const auto& [name, patch] : { std::pair ("file", withFile), { "room", patchWith (shaping) } })
    {
        const auto plugin = loadVst3();
        restore (*plugin, patch);
        writeIr (name + std::string (".wav"), { bounce (*plugin), 48000 }, Overwrite::allowed);

        juce::MemoryBlock state;
        plugin->getStateInformation (state);
        writeWholeFile (name + std::string (".state"), { static_cast<const char*> (state.getData()), state.getSize() },
                        Overwrite::allowed);
    }
}

TEST_CASE ("Projects from another system open with the same sound", "[.][open-projects]")
{
    for (const std::string name : { "file", "room" })
    {
        const auto plugin = loadVst3();
        const auto state = contentsOf (name + ".state");
        plugin->setStateInformation (state.data(), static_cast<int> (state.size()));

        Warnings warnings;
        const auto error = errorDb (bounce (*plugin), readIr (name + ".wav", {}, warnings).channels);
        WARN (name << ": " << error << " dB");
        CHECK (error < -115);
    }
}

TEST_CASE ("Show the editor during a bounce, until there is a screenshot", "[.][show-editor]")
{
    const auto plugin = loadVst3();
    bounce (*plugin);
    const std::unique_ptr<juce::AudioProcessorEditor> editor (plugin->createEditorIfNeeded());
    editor->setTopLeftPosition (0, 0);
    editor->addToDesktop (0);
    editor->setVisible (true);
    CHECK (eventually ([] { return std::filesystem::exists ("seen"); }));
}
} // namespace faltung::test
