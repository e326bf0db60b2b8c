#include "Hosts/Vst3Host.h"

namespace faltung::test
{
namespace
{
using Set = juce::AudioChannelSet;

Patch wetThrough (ImpulseResponse ir)
{
    Patch patch { ParameterSet::initial(), { embedIr (std::move (ir), "") } };
    patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::file));
    patch.parameters.setValue (Param::mix, 100);
    return patch;
}

std::size_t placeOf (const Set& set, Set::ChannelType type)
{
    return static_cast<std::size_t> (set.getChannelIndexForType (type));
}
} // namespace

TEST_CASE ("The VST3 gives each labelled speaker the channel that a WAV file has for it", "[host]")
{
    const auto set = Set::create7point1point4();
    const std::array inWav { Set::left,
                             Set::right,
                             Set::centre,
                             Set::LFE,
                             Set::leftSurroundRear,
                             Set::rightSurroundRear,
                             Set::leftSurroundSide,
                             Set::rightSurroundSide,
                             Set::topFrontLeft,
                             Set::topFrontRight,
                             Set::topRearLeft,
                             Set::topRearRight };
    const auto ir = noises (12, 500, 1), input = noises (12, 3000, 2);
    const auto plugin = loadVst3();
    REQUIRE (setLayout (*plugin, set, set));
    restore (*plugin, wetThrough ({ ir, 48000, "7.1.4", true }));
    plugin->setNonRealtime (true);
    prepare (*plugin, 48000, 256);
    const auto output = play (*plugin, input);

    for (std::size_t c = 0; c < inWav.size(); ++c)
        CHECK (errorDb (output[placeOf (set, inWav[c])],
                        slice (convolveDirectly (input[placeOf (set, inWav[c])], ir[c]), 0, 3000))
               < -120);
}

TEST_CASE ("The VST3 takes 5.1 and 7.1 to two ears by their labels", "[host]")
{
    const auto set = GENERATE (false, true) ? Set::create7point1() : Set::create5point1();
    const auto ir = noises (14, 500, 1), input = noises (static_cast<std::size_t> (set.size()), 3000, 2);
    const std::map<Set::ChannelType, std::array<std::size_t, 2>> ears { { Set::left, { 0, 1 } },
                                                                        { Set::right, { 8, 7 } },
                                                                        { Set::centre, { 6, 13 } },
                                                                        { Set::LFE, { 6, 13 } },
                                                                        { Set::leftSurround, { 4, 5 } },
                                                                        { Set::rightSurround, { 12, 11 } },
                                                                        { Set::leftSurroundRear, { 4, 5 } },
                                                                        { Set::rightSurroundRear, { 12, 11 } },
                                                                        { Set::leftSurroundSide, { 2, 3 } },
                                                                        { Set::rightSurroundSide, { 10, 9 } } };
    Kernel expected (input.size(), 2);

    for (const auto type : set.getChannelTypes())
        for (std::size_t ear = 0; ear < 2; ++ear)
            expected.setPath (placeOf (set, type), ear, ir[ears.at (type)[ear]]);

    auto patch = wetThrough ({ ir, 48000, "hesuvi" });
    patch.parameters.setRouting (Routing::hesuvi);
    const auto plugin = loadVst3();
    REQUIRE (setLayout (*plugin, set, Set::stereo()));
    restore (*plugin, patch);
    plugin->setNonRealtime (true);
    prepare (*plugin, 48000, 256);
    CHECK (errorDb (play (*plugin, input), convolveDirectly (expected, input, 3000)) < -120);
}

TEST_CASE ("The VST3 plays 16 by 16 on a third-order bus", "[host]")
{
    const auto kernel = noiseKernel (16, 16, 100, 1);
    const auto input = noises (16, 1000, 2);
    Signals ir;

    for (std::size_t path = 0; path < 256; ++path)
        ir.push_back (kernel.path (path / 16, path % 16));

    const auto plugin = loadVst3();
    REQUIRE (setLayout (*plugin, Set::ambisonic (3), Set::ambisonic (3)));
    restore (*plugin, wetThrough ({ ir, 48000, "matrix", true }));
    plugin->setNonRealtime (true);
    prepare (*plugin, 48000, 256);
    CHECK (errorDb (play (*plugin, input), convolveDirectly (kernel, input, 1000)) < -120);
}
} // namespace faltung::test
