#include "Plugin/Processor.h"
#include "Support/Hosting.h"
#include "Support/RealTimeGuard.h"
#include "Support/Scratch.h"

namespace faltung::test
{
TEST_CASE ("processBlock neither allocates, frees nor locks while kernels change", "[plugin]")
{
    std::size_t offenses = 0;

    if (! RealTimeGuard::isAvailable())
    {
        WARN ("skipped: the guard needs glibc, and no sanitizer");
        return;
    }

    {
        const RealTimeGuard guard (offenses);
        std::mutex mutex;
        const std::lock_guard lock (mutex);
        static_cast<void> (noise (10, 1));
    }

    REQUIRE (std::exchange (offenses, 0) == 3);

    const Scratch scratch;
    writeResponse (scratch / "a.wav", { noises (4, 30000, 1), 44100 }, Overwrite::never);
    Processor plugin;
    prepare (plugin, 48000, 64);
    const std::unique_ptr<juce::AudioProcessorEditor> editor (plugin.createEditorIfNeeded());
    std::atomic<bool> isDone { false };
    std::atomic<std::size_t> blocks { 0 };

    std::thread audio (
        [&]
        {
            Block block (noises (2, 700, 2));
            const auto source = block.channels;
            juce::MidiBuffer midi;

            for (; ! isDone; ++blocks)
            {
                block.channels = source;
                juce::AudioBuffer<float> buffer (block.from (0), 2, static_cast<int> (blocks * 37 % 701));
                const RealTimeGuard guard (offenses);

                // Hosts automate, reset and bypass on this thread too.
                plugin.parameter (Param::mix).setValue (static_cast<float> (blocks % 100) / 100);

                if (blocks % 997 == 0)
                    plugin.reset();

                blocks % 500 < 20 ? plugin.processBlockBypassed (buffer, midi) : plugin.processBlock (buffer, midi);
            }
        });

    plugin.instance().loadResponse ({ scratch / "a.wav" });

    for (const auto& spec : parameterSpecs())
    {
        for (const auto position : { 0.4F, spec.positionOf (spec.initial) })
        {
            plugin.parameter (spec.param).setValueNotifyingHost (position);
            plugin.instance().settle();

            for (const auto until = blocks + 200; blocks < until;)
                pumpMessages (1);
        }
    }

    isDone = true;
    audio.join();
    CHECK (offenses == 0);
}

TEST_CASE ("As an LV2 plugin it keeps its own bypass, and starts a bounce without the old tail", "[plugin]")
{
    juce::AudioProcessor::setTypeOfNextNewPlugin (juce::AudioProcessor::wrapperType_LV2);
    Processor plugin;
    juce::AudioProcessor::setTypeOfNextNewPlugin (juce::AudioProcessor::wrapperType_Undefined);
    CHECK (plugin.getBypassParameter() == nullptr);

    prepare (plugin, 48000, 256);
    play (plugin, noises (2, 5000, 3));
    plugin.setNonRealtime (true);
    CHECK (peakOf (play (plugin, Signals (2, Signal (5000)))[0]) == 0);
}

TEST_CASE ("The layouts are mono, mono to stereo and stereo", "[plugin]")
{
    for (int inputs = 0; inputs <= 3; ++inputs)
    {
        for (int outputs = 0; outputs <= 3; ++outputs)
        {
            Processor plugin;
            CHECK (setChannels (plugin, inputs, outputs) == (inputs >= 1 && inputs <= outputs && outputs <= 2));
        }
    }
}

TEST_CASE ("A host that bypasses for itself gets the dry signal at the reported latency", "[plugin]")
{
    Processor plugin;
    plugin.parameter (Param::smoothingRange).setValue (specOf (Param::smoothingRange).positionOf (1));
    prepare (plugin, 48000, 16);
    REQUIRE (plugin.getLatencySamples() == 192);
    CHECK_FALSE (plugin.parameter (Param::smoothingRange).isAutomatable());

    Block block ({ impulse (500), impulse (500, 3) });
    juce::AudioBuffer<float> buffer (block.from (0), 2, 500);
    juce::MidiBuffer midi;
    plugin.processBlockBypassed (buffer, midi);
    CHECK (block.signals() == Signals { impulse (500, 192), impulse (500, 195) });
}
} // namespace faltung::test
