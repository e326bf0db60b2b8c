#include "Hosts/Vst3Host.h"
#include "Support/Scratch.h"

// What a host does to the built VST3 in the course of a mix.
namespace faltung::test
{
namespace
{
constexpr auto none = static_cast<double> (Normalize::none);

/** Plays the same second again and again, and returns its peak. */
double peakOfASecond (juce::AudioProcessor& plugin)
{
    static const auto second = noises (2, 48000, 1);
    return peakOf (play (plugin, second)[0]);
}

double settledPeak (juce::AudioProcessor& plugin)
{
    for (int second = 0; second < 4; ++second)
        peakOfASecond (plugin);

    return peakOfASecond (plugin);
}
} // namespace

TEST_CASE ("The VST3 goes from one sound to another without a burst", "[host]")
{
    // As it is, this IR gains 37 dB.
    const Signals ir { decayingNoise (144000, 144000, 1), decayingNoise (144000, 144000, 2) };
    auto from = patchWith (ir, 48000, { { Param::mix, 100 }, { Param::normalize, none }, { Param::gain, -30 } });
    auto to = patchWith (ir, 48000, { { Param::mix, 100 } });

    if (GENERATE (false, true))
        std::swap (from, to);

    const auto plugin = loadVst3();
    prepare (*plugin, 48000, 256);
    restore (*plugin, to);
    const auto after = settledPeak (*plugin);
    restore (*plugin, from);
    const auto before = settledPeak (*plugin);

    SECTION ("by its state")
    {
        restore (*plugin, to);
    }

    SECTION ("by its parameters, as a host's snapshots do")
    {
        for (const auto param : { Param::gain, Param::normalize })
            set (*plugin, param, to.parameters.value (param));
    }

    double loudest = 0;

    CHECK (eventually (
        [&]
        {
            const auto peak = peakOfASecond (*plugin);
            loudest = std::max (loudest, peak);
            return std::abs (peak / after - 1) < 1e-4;
        }));

    CHECK (20 * std::log10 (loudest / std::max (before, after)) < 1);
}

TEST_CASE ("The VST3 hands back a state that it cannot read, until the user edits something", "[host]")
{
    auto state = contentsOf (fixture ("state-version-1.bin"));
    state[GENERATE (8U, 200U)] ^= 0x40; // a later version, or damage

    Transport transport;
    const auto plugin = loadVst3();
    plugin->setPlayHead (&transport);
    prepare (*plugin, 48000, 256);
    restore (*plugin, state);
    const Signals block (2, Signal (256));

    // Hosts follow the state with the values that they have stored themselves.
    set (*plugin, Param::mix, 42);
    play (*plugin, block);
    CHECK ((stateOf (*plugin) == state));

    // Automation plays, and then follows a jump of the playhead.
    for (const auto isPlaying : { true, false })
    {
        transport.position.setIsPlaying (isPlaying);
        transport.position.setTimeInSamples (isPlaying ? 1000 : 5000);
        set (*plugin, Param::gain, isPlaying ? -3 : -6);
        play (*plugin, block);
        play (*plugin, block);
    }

    set (*plugin, Param::bypass, 1);
    prepare (*plugin, 44100, 256);
    play (*plugin, block);
    CHECK ((stateOf (*plugin) == state));

    set (*plugin, Param::width, 50);
    play (*plugin, block);
    CHECK (loadState (stateOf (*plugin)).patch.parameters.value (Param::width) == 50);
}

TEST_CASE ("In the VST3 a longer room does not bring back what has rung out", "[host]")
{
    const auto hiss = GENERATE (0.0, 1e-5);
    const auto resumes = GENERATE (false, true);
    auto quiet = noises (2, 24000, 2);

    for (auto& channel : quiet)
        for (auto& sample : channel)
            sample *= hiss;

    // One of them hears a loud passage first.
    Signals outputs;

    for (const auto hearsPassage : { true, false })
    {
        const auto plugin = loadVst3();
        prepare (*plugin, 48000, 256);
        restore (*plugin, patchWith ({ { Param::model, 0 }, { Param::mix, 100 }, { Param::room, 0.3 } }));

        if (hearsPassage)
            play (*plugin, noises (2, 24000, 1));

        play (*plugin, quiet);

        // A host that stops calling after the tail may come back with new audio, and without a reset.
        if (resumes)
            play (*plugin, noises (2, 9000, 3));

        restore (*plugin, patchWith ({ { Param::model, 0 }, { Param::mix, 100 }, { Param::room, 10 } }));
        outputs.push_back (play (*plugin, quiet)[0]);
    }

    std::transform (outputs[0].begin(), outputs[0].end(), outputs[1].begin(), outputs[0].begin(), std::minus());
    CHECK (peakOf (outputs[0]) <= hiss + (resumes ? 1e-5 : 0));
}

TEST_CASE ("The first tail that the VST3 reports covers the longest that it can have", "[host]")
{
    const auto plugin = loadVst3();
    prepare (*plugin, 8000, 256);
    const auto seconds = plugin->getTailLengthSeconds();

    restore (*plugin, patchWith ({ noise (480000, 1) }, 8000,
                                 { { Param::predelay, 2 },
                                   { Param::lowCut, 11 },
                                   { Param::highCut, 20 },
                                   { Param::smoothingRange, 3 },
                                   { Param::sigma, 0.1 } }));
    const auto output = play (*plugin, { impulse (70 * 8000), impulse (70 * 8000) })[0];
    const auto last = std::find_if (output.rbegin(), output.rend(), [] (double x) { return x != 0; });

    CHECK (output.rend() - last > 62 * 8000);
    CHECK (static_cast<double> (output.rend() - last) <= seconds * 8000);
}

TEST_CASE ("At 384 kHz the VST3 plays as much of a long IR as fits", "[host]")
{
    auto taps = impulse (50 * 48000, 4800);
    taps.back() = 1;

    const auto plugin = loadVst3();
    REQUIRE (setChannels (*plugin, 1, 1));
    prepare (*plugin, 384000, 256);
    restore (*plugin, patchWith ({ taps }, 48000, { { Param::mix, 100 }, { Param::normalize, none } }));
    CHECK_NEAR (gainDbAt (play (*plugin, { impulse (76800) })[0], 1000, 384000), 0, 0.1);
}
} // namespace faltung::test
