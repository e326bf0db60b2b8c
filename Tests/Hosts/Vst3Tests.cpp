#include "Hosts/Vst3Host.h"

#include <thread>

// The built bundle, through JUCE's host classes. The cases after the grid are of the kinds that pluginval runs.
namespace faltung::test
{
namespace
{
void randomize (juce::AudioPluginInstance& plugin, juce::Random& random)
{
    for (auto* parameter : plugin.getParameters())
        parameter->setValueNotifyingHost (random.nextFloat());
}

bool isClean (const Signals& signals)
{
    const auto isFine = [] (double x)
    { return std::isfinite (x) && std::fpclassify (static_cast<float> (x)) != FP_SUBNORMAL; };
    return std::all_of (signals.begin(), signals.end(),
                        [&] (const Signal& signal) { return std::all_of (signal.begin(), signal.end(), isFine); });
}
} // namespace

TEST_CASE ("The VST3 is exact over the grid of rates, layouts and block sizes", "[host]")
{
    const auto plugin = loadVst3();
    const auto ir = noises (2, 2500, 1);

    for (const auto rate : { 22050.0, 44100.0, 48000.0, 96000.0, 192000.0 })
    {
        Patch patch { ParameterSet::initial(), { embedIr ({ ir, rate, "test", true }, "") } };
        patch.parameters.setValue (Param::source, 2);
        patch.parameters.setValue (Param::mix, 100);

        for (const auto& [inputs, outputs] : { std::pair (1U, 1U), { 1U, 2U }, { 2U, 2U } })
        {
            plugin->releaseResources();
            REQUIRE (setChannels (*plugin, static_cast<int> (inputs), static_cast<int> (outputs)));
            prepare (*plugin, rate, 512);
            restore (*plugin, patch);
            const auto input = noises (inputs, 9000, 2);
            Signals expected;

            for (std::size_t c = 0; c < outputs; ++c)
                expected.push_back (slice (convolveDirectly (input[c % inputs], ir[c]), 0, 9000));

            for (const auto& sizes :
                 std::vector<std::vector<std::size_t>> { { 1 }, { 64 }, { 192 }, { 8192 }, { 511, 0, 3, 64, 1024 } })
            {
                INFO (rate << " Hz, " << inputs << " to " << outputs << ", " << sizes[0] << " frames");
                plugin->setNonRealtime (sizes[0] == 192);
                prepare (*plugin, rate, static_cast<int> (*std::max_element (sizes.begin(), sizes.end())));
                CHECK (errorDb (play (*plugin, input, sizes), expected) < -125);
                CHECK (plugin->getLatencySamples() == 0);
            }
        }
    }
}

TEST_CASE ("The VST3 tells the host of a new latency", "[host]")
{
    const auto plugin = loadVst3();
    prepare (*plugin, 48000, 256);
    auto& range = named (*plugin, "Smoothing range");
    CHECK_FALSE (range.isAutomatable());

    range.setValueNotifyingHost (range.getValueForText ("10 ms"));
    play (*plugin, Signals (2, Signal (256)));
    CHECK (eventually ([&] { return plugin->getLatencySamples() == 1920; }));
    CHECK (plugin->getBypassParameter() == &named (*plugin, "Bypass"));
}

TEST_CASE ("The VST3 restores every parameter, and the same state to the byte", "[host]")
{
    const auto plugin = loadVst3();
    juce::Random random (1);

    for (int round = 0; round < 10; ++round)
    {
        randomize (*plugin, random);
        juce::MemoryBlock state, again;
        plugin->getStateInformation (state);
        std::vector<float> before;

        for (const auto* parameter : plugin->getParameters())
            before.push_back (parameter->getValue());

        randomize (*plugin, random);
        plugin->setStateInformation (state.getData(), static_cast<int> (state.getSize()));
        plugin->getStateInformation (again);
        CHECK ((again == state));

        for (const auto* parameter : plugin->getParameters())
            CHECK_NEAR (parameter->getValue(), before[static_cast<std::size_t> (parameter->getParameterIndex())], 1e-6);
    }
}

TEST_CASE ("The VST3 gives clean audio under automation, at every rate and with no release in between", "[host]")
{
    const auto plugin = loadVst3();
    juce::Random random (2);

    for (const auto rate : { 44100.0, 48000.0, 96000.0 })
    {
        for (const int frames : { 64, 1024 })
        {
            plugin->prepareToPlay (rate, frames);

            for (unsigned block = 0; block < 100; ++block)
            {
                randomize (*plugin, random);
                REQUIRE (isClean (play (*plugin, noises (2, 320, block), { 32 })));
            }
        }
    }
}

TEST_CASE ("The VST3 survives parameters, state and its editor from several threads at once", "[host]")
{
    const auto plugin = loadVst3();
    prepare (*plugin, 44100, 32);
    std::atomic<bool> isDone { false }, wasClean { true };

    std::thread audio (
        [&]
        {
            juce::Random random (3);

            for (unsigned block = 0; ! isDone; ++block)
            {
                randomize (*plugin, random);
                wasClean = isClean (play (*plugin, noises (2, 32, block), { 32 })) && wasClean;
                std::this_thread::sleep_for (std::chrono::microseconds (300));
            }
        });

    std::thread background (
        [&]
        {
            while (! isDone)
            {
                juce::MemoryBlock state;
                plugin->getStateInformation (state);
                plugin->setStateInformation (state.getData(), static_cast<int> (state.getSize()));
                std::this_thread::sleep_for (std::chrono::milliseconds (50));
            }

            juce::MessageManager::callAsync ([&] { isDone = false; });
        });

    juce::Random random (4);

    for (int round = 0; round < 8; ++round)
    {
        const std::unique_ptr<juce::AudioProcessorEditor> editor (plugin->createEditorIfNeeded());
        CHECK (editor != nullptr);
        editor->addToDesktop (0);
        editor->setVisible (true);

        for (int step = 0; step < 2 * round; ++step)
        {
            randomize (*plugin, random);
            pumpMessages (20);
        }
    }

    // The host classes need the message thread for state, so it cannot just wait.
    isDone = true;
    audio.join();
    CHECK (eventually ([&] { return ! isDone; }));
    background.join();
    CHECK (wasClean);
}
} // namespace faltung::test
