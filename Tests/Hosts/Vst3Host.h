#pragma once

#include "Hosts/Bundles.h"
#include "Support/Hosting.h"

/** The built VST3, through JUCE's host classes. */
namespace faltung::test
{
inline std::unique_ptr<juce::AudioPluginInstance> loadVst3()
{
    juce::VST3PluginFormat format;
    juce::OwnedArray<juce::PluginDescription> found;

    // On Windows JUCE 7 takes the library in the bundle, as its own scan finds it.
    const auto library = bundle ("Faltung.vst3/Contents/x86_64-win/Faltung.vst3");
    format.findAllTypesForFile (found, (library.exists() ? library : bundle ("Faltung.vst3")).getFullPathName());
    REQUIRE (found.size() == 1);
    CHECK (found[0]->name == "Faltung");

    juce::String problem;
    auto plugin = format.createInstanceFromDescription (*found[0], 48000, 512, problem);
    REQUIRE (plugin != nullptr);
    return plugin;
}

inline void restore (juce::AudioPluginInstance& plugin, const std::string& state)
{
    juce::XmlElement wrapped ("VST3PluginState");
    wrapped.createNewChildElement ("IComponent")
        ->addTextElement (juce::MemoryBlock (state.data(), state.size()).toBase64Encoding());
    juce::MemoryBlock block;
    juce::AudioProcessor::copyXmlToBinary (wrapped, block);
    plugin.setStateInformation (block.getData(), static_cast<int> (block.getSize()));
}

inline void restore (juce::AudioPluginInstance& plugin, const Patch& patch)
{
    restore (plugin, saveState ({ patch }));
}

/** Without the host's envelope, and without the 31 bytes that JUCE's wrapper adds. */
inline std::string stateOf (juce::AudioPluginInstance& plugin)
{
    juce::MemoryBlock block, state;
    plugin.getStateInformation (block);
    state.fromBase64Encoding (
        juce::AudioProcessor::getXmlFromBinary (block.getData(), static_cast<int> (block.getSize()))
            ->getChildElementAllSubText ("IComponent", {}));
    const std::string all (static_cast<const char*> (state.getData()), state.getSize());
    REQUIRE (all.ends_with ("JUCEPrivateData"));
    return all.substr (0, all.size() - 31);
}

inline juce::AudioProcessorParameter& named (juce::AudioPluginInstance& plugin, const juce::String& name)
{
    const auto& all = plugin.getParameters();
    const auto* found =
        std::find_if (all.begin(), all.end(), [&] (auto* parameter) { return parameter->getName (99) == name; });
    REQUIRE (found != all.end());
    return **found;
}

inline void set (juce::AudioPluginInstance& plugin, Param param, double value)
{
    named (plugin, std::string (specOf (param).name)).setValueNotifyingHost (specOf (param).normalize (value));
}
} // namespace faltung::test
