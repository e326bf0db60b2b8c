#pragma once

#include "Support/Catch.h"
#include "Support/Signals.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace faltung::test
{
struct Transport final : juce::AudioPlayHead
{
    juce::Optional<PositionInfo> getPosition() const override { return position; }
    PositionInfo position;
};

inline bool setLayout (juce::AudioProcessor& plugin, const juce::AudioChannelSet& input,
                       const juce::AudioChannelSet& output)
{
    return plugin.setBusesLayout ({ { input }, { output } });
}

inline bool setChannels (juce::AudioProcessor& plugin, int inputs, int outputs)
{
    return setLayout (plugin, juce::AudioChannelSet::canonicalChannelSet (inputs),
                      juce::AudioChannelSet::canonicalChannelSet (outputs));
}

inline void prepare (juce::AudioProcessor& plugin, double rate, int announcedFrames)
{
    plugin.releaseResources();
    plugin.setRateAndBufferSizeDetails (rate, announcedFrames);
    plugin.prepareToPlay (rate, announcedFrames);
}

/** With the calls' sizes taken in turn from `sizes`. An output channel that is no input starts out as junk. */
inline Signals play (juce::AudioProcessor& plugin, Signals input, const std::vector<std::size_t>& sizes = { 256 })
{
    input.resize (std::max (input.size(), static_cast<std::size_t> (plugin.getTotalNumOutputChannels())),
                  Signal (input[0].size(), 0.5));
    Block block (input);
    juce::MidiBuffer midi;

    for (std::size_t done = 0, call = 0; done < block.frames(); ++call)
    {
        const auto count = std::min (sizes[call % sizes.size()], block.frames() - done);
        juce::AudioBuffer<float> buffer (block.from (done), static_cast<int> (input.size()), static_cast<int> (count));
        plugin.processBlock (buffer, midi);
        done += count;
    }

    auto output = block.signals();
    output.resize (static_cast<std::size_t> (plugin.getTotalNumOutputChannels()));
    return output;
}

inline void pumpMessages (int milliseconds)
{
    juce::MessageManager::getInstance()->runDispatchLoopUntil (milliseconds);
}

/** The limit is only so that a fault ends in a failure. */
template <typename Condition>
bool eventually (Condition&& condition)
{
    for (int round = 0; round < 6000 && ! condition(); ++round)
        pumpMessages (10);

    return condition();
}
} // namespace faltung::test
