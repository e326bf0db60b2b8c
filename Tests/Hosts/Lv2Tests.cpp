#include "Hosts/Bundles.h"
#include "Support/Catch.h"
#include "Support/Lv2Host.h"
#include "Support/RealTimeGuard.h"

#include <regex>

namespace faltung::test
{
namespace
{
struct Lv2
{
    double peakFor (const Signals& input)
    {
        Block block (input);
        host.play (block.from (0), block.frames());
        return peakOf (block.signals()[0]);
    }

    juce::DynamicLibrary library {
        bundle ("Faltung.lv2").findChildFiles (juce::File::findFiles, false, "*Faltung*")[0].getFullPathName()
    };
    Lv2Host host { reinterpret_cast<LV2_Descriptor_Function> (library.getFunction ("lv2_descriptor")) };
};
} // namespace

TEST_CASE ("The LV2 forgets its input when it is activated, and around a bounce", "[host]")
{
    Lv2 other, plugin;
    const auto input = noises (2, 5000, 1);
    const Signals silence (2, Signal (1000));

    // The first block of a bounce waits for the kernel.
    for (auto* each : { &other, &plugin })
    {
        each->host.freewheeling = 1;
        each->peakFor (silence);
        each->host.freewheeling = 0;
    }

    const auto isBouncing = GENERATE (false, true);
    plugin.host.freewheeling = isBouncing ? 1 : 0;
    other.peakFor (input);
    plugin.peakFor (input);
    REQUIRE (plugin.peakFor (silence) > 0.01);

    SECTION ("activate")
    {
        std::size_t offenses = 0;

        {
            const RealTimeGuard guard (offenses);
            plugin.host.reactivate();
        }

        CHECK (offenses == 0);
    }

    SECTION ("a bounce begins or ends")
    {
        plugin.host.freewheeling = isBouncing ? 0 : 1;
    }

    CHECK (plugin.peakFor (silence) == 0);
    CHECK (other.peakFor (silence) > 0.01);
}

TEST_CASE ("Each entry of a host's menu for the LV2 gives its choice", "[host]")
{
    const auto description = bundle ("Faltung.lv2/dsp.ttl").loadFileAsString().removeCharacters ("\r");
    const std::regex entry (R"re(rdfs:label "([^"]*)" ;\s*rdf:value (\S+) ;)re");
    Lv2 plugin;

    for (const auto& spec : parameterSpecs())
    {
        const std::string id (spec.id);
        const auto text = description.fromFirstOccurrenceOf ("\nplug:" + juce::String (id) + "\n", false, false)
                              .upToFirstOccurrenceOf (" .\n", false, false)
                              .toStdString();
        std::size_t entries = 0;

        for (std::sregex_iterator found (text.begin(), text.end(), entry), end; found != end; ++found, ++entries)
        {
            plugin.host.set (id, std::stof ((*found)[2]));
            plugin.peakFor (Signals (2, Signal (1)));

            juce::MemoryBlock state;
            state.fromBase64Encoding (plugin.host.state());
            const auto patch = loadState ({ static_cast<const char*> (state.getData()), state.getSize() }).patch;
            CHECK (spec.text (patch.parameters.value (spec.param)) == (*found)[1]);
        }

        CHECK (entries == spec.choices.size());
    }
}
} // namespace faltung::test
