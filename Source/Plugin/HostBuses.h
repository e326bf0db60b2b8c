#pragma once

#include "Plugin/Core/Patch/HostLayout.h"

#include <juce_audio_processors/juce_audio_processors.h>

/** Translates between JUCE's channel sets, each in its own order, and channel layouts, which are in WAV's order. */
namespace faltung
{
/** A set with a label that no speaker stands for is discrete. */
ChannelLayout layoutOf (const juce::AudioChannelSet&);

/** For each channel of layoutOf(), its index in JUCE's buffer. */
std::array<int, HostLayout::mostChannels> placesOf (const juce::AudioChannelSet&);

/** The playable layouts: the same in and out, up to 16 channels; mono or stereo into any of those; and 5.1 or 7.1 to
    stereo.
*/
bool isPlayable (const juce::AudioChannelSet& input, const juce::AudioChannelSet& output);
} // namespace faltung
