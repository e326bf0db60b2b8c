#include "Plugin/Processor.h"
#include "Support/Hosting.h"
#include "Support/RealTimeGuard.h"

namespace faltung::test
{
using Set = juce::AudioChannelSet;

TEST_CASE ("The layouts are the same in and out, mono or stereo into those, and 5.1 or 7.1 to stereo", "[plugin]")
{
    const std::array sets { Set::mono(),          Set::stereo(),       Set::create5point1(),
                            Set::create7point1(), Set::quadraphonic(), Set::create7point1point4(),
                            Set::ambisonic (1),   Set::ambisonic (3),  Set::discreteChannels (16) };
    Processor plugin;

    for (std::size_t in = 0; in < sets.size(); ++in)
        for (std::size_t out = 0; out < sets.size(); ++out)
            CHECK (setLayout (plugin, sets[in], sets[out])
                   == (in == out || (in < 2 && in < out) || (in < 4 && out == 1)));

    for (const auto& set : { Set::disabled(), Set::discreteChannels (17), Set::ambisonic (4) })
        CHECK_FALSE ((setLayout (plugin, set, set) || setLayout (plugin, Set::stereo(), set)));
}

TEST_CASE ("The room leaves the channel dry that is labelled LFE, and a wide bus is real-time safe", "[plugin]")
{
    const auto set =
        std::array { Set::create5point1(), Set::create6point1Music(), Set::create7point1point2(),
                     Set::create9point1point6(), Set::discreteChannels (6) }[GENERATE (0U, 1U, 2U, 3U, 4U)];
    Processor plugin;
    plugin.parameter (Param::room).setValue (0);
    REQUIRE (setLayout (plugin, set, set));
    prepare (plugin, 48000, 256);
    plugin.instance().settle();

    const auto input = noises (static_cast<std::size_t> (set.size()), 3000, 1);
    Block block (input);
    juce::AudioBuffer<float> buffer (block.from (0), set.size(), 3000);
    juce::MidiBuffer midi;
    std::size_t offenses = 0;

    {
        const RealTimeGuard guard (offenses);
        plugin.prepareToPlay (48000, 256);
        plugin.processBlock (buffer, midi);
    }

    CHECK (offenses == 0);
    const auto output = block.signals();

    for (std::size_t c = 0; c < input.size(); ++c)
        CHECK ((errorDb (output[c], input[c]) < -120) == (set.getTypeOfChannel (static_cast<int> (c)) == Set::LFE));
}
} // namespace faltung::test
