#include "Plugin/Processor.h"
#include "Support/Hosting.h"
#include "Support/RealTimeGuard.h"
#include "Support/Scratch.h"

namespace faltung::test
{
namespace
{
std::unique_ptr<Processor> createAs (juce::AudioProcessor::WrapperType type)
{
    juce::AudioProcessor::setTypeOfNextNewPlugin (type);
    auto plugin = std::make_unique<Processor>();
    juce::AudioProcessor::setTypeOfNextNewPlugin (juce::AudioProcessor::wrapperType_Undefined);
    return plugin;
}
} // namespace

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
    writeIr (scratch / "a.wav", { noises (4, 30000, 1), 44100 }, Overwrite::never);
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

    plugin.instance().loader.loadIr ({ scratch / "a.wav" });

    for (const auto& spec : parameterSpecs())
    {
        for (const auto position : { 0.4F, spec.normalize (spec.initial) })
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

TEST_CASE ("As an LV2 plugin it keeps its own bypass", "[plugin]")
{
    CHECK (createAs (juce::AudioProcessor::wrapperType_LV2)->getBypassParameter() == nullptr);
}

TEST_CASE ("Deactivating and activating again only resets, with no allocation and no lock", "[plugin]")
{
    Processor plugin;
    prepare (plugin, 48000, 256);
    plugin.instance().settle();
    const auto input = noises (2, 5000, 3);
    const auto first = play (plugin, input);
    std::size_t offenses = 0;

    {
        const RealTimeGuard guard (offenses);
        prepare (plugin, 48000, 1024);
    }

    CHECK (offenses == 0);
    CHECK ((play (plugin, input) == first));
}

TEST_CASE ("As an AU it reports the longest tail, and its bypass leaves no gap and no old tail", "[plugin]")
{
    const auto plugin = createAs (juce::AudioProcessor::wrapperType_AudioUnit);
    plugin->parameter (Param::smoothingRange).setValue (specOf (Param::smoothingRange).normalize (2));
    prepare (*plugin, 48000, 256);
    plugin->instance().settle();
    CHECK_NEAR (plugin->getTailLengthSeconds(), 65, 0.01);
    const auto input = noises (2, 9000, 3);
    play (*plugin, input);

    // As JUCE's wrapper does it.
    plugin->getBypassParameter()->setValueNotifyingHost (1);
    plugin->reset();
    const Signals silence (2, Signal (1920));

    SECTION ("the host goes on calling")
    {
        CHECK ((slice (play (*plugin, silence)[0], 1000) == slice (input[0], 9000 - 920)));
    }

    SECTION ("the host stops calling")
    {
        plugin->getBypassParameter()->setValueNotifyingHost (0);
        CHECK ((play (*plugin, silence) == silence));
    }
}

TEST_CASE ("A load tells the host inside gestures, and marks the project as changed", "[plugin]")
{
    struct Watcher final : juce::AudioProcessorListener
    {
        void audioProcessorParameterChangeGestureBegin (juce::AudioProcessor*, int) override { events += '('; }
        void audioProcessorParameterChangeGestureEnd (juce::AudioProcessor*, int) override { events += ')'; }
        void audioProcessorParameterChanged (juce::AudioProcessor*, int, float) override { events += 'x'; }

        void audioProcessorChanged (juce::AudioProcessor*, const ChangeDetails& details) override
        {
            events += std::string (details.nonParameterStateChanged ? " state" : "")
                      + (details.programChanged ? " program" : "");
        }

        std::string events;
    } watcher;

    const auto isAu = GENERATE (false, true);
    const Scratch scratch;
    const auto plugin =
        createAs (isAu ? juce::AudioProcessor::wrapperType_AudioUnit : juce::AudioProcessor::wrapperType_VST3);
    plugin->addListener (&watcher);
    const std::string dirty = isAu ? " state program" : " state";

    // The first file changes Source, and the second no parameter at all.
    for (const auto* edits : { "(x)", "" })
    {
        watcher.events.clear();
        plugin->instance().loader.loadIr ({ scratch.write ("taps.txt", "1 " + std::to_string (*edits)) });
        CHECK (eventually ([&] { return watcher.events.ends_with (dirty); }));
        CHECK (watcher.events == edits + dirty);
    }

    plugin->removeListener (&watcher);
}

TEST_CASE ("A knob in the window is an edit even while automation plays", "[plugin]")
{
    Processor plugin;
    prepare (plugin, 48000, 64);
    const std::string unknown = "From the future";
    plugin.setStateInformation (unknown.data(), static_cast<int> (unknown.size()));
    auto& mix = plugin.parameter (Param::mix);

    // As an LV2 host does, this one tells of its transport only as it starts.
    Transport transport;
    transport.position.setIsPlaying (true);
    plugin.setPlayHead (&transport);

    for (const auto automated : { 0.5F, 0.4F, 0.1F })
    {
        mix.setValueNotifyingHost (automated);
        play (plugin, Signals (2, Signal (64)));
        plugin.setPlayHead (nullptr);
    }

    mix.beginChangeGesture();
    CHECK (plugin.instance().saveState() == unknown);

    mix.setValueNotifyingHost (0.2F);
    mix.endChangeGesture();
    CHECK (plugin.instance().saveState().starts_with ("FALTUNG"));
}

TEST_CASE ("The released parameters keep their version hint, by which an AU orders them", "[plugin]")
{
    const Processor plugin;

    const std::array firstOfVersion { 0, 22, 43, 44, 58 };

    for (const auto* parameter : plugin.getParameters())
        CHECK (parameter->getVersionHint()
               == std::ranges::upper_bound (firstOfVersion, parameter->getParameterIndex()) - firstOfVersion.begin());
}

TEST_CASE ("A host that bypasses for itself gets the dry signal at the reported latency", "[plugin]")
{
    Processor plugin;
    plugin.parameter (Param::smoothingRange).setValue (specOf (Param::smoothingRange).normalize (1));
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
