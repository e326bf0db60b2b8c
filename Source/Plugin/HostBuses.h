#pragma once

#include "Plugin/Core/Patch/HostLayout.h"

#include <juce_audio_processors/juce_audio_processors.h>

/** Between JUCE's channel sets, each in an order of its own, and buses, whose speakers are in WAV's. */
namespace faltung
{
/** A set with a label that no speaker stands for is discrete. */
ChannelLayout layoutOf (const juce::AudioChannelSet&);

/** For each channel of busOf(), its place in JUCE's buffer. */
std::array<int, HostLayout::mostChannels> placesOf (const juce::AudioChannelSet&);

/** The same in and out, up to 16 channels; mono or stereo into any of those; and 5.1 or 7.1 to stereo. */
bool isPlayable (const juce::AudioChannelSet& input, const juce::AudioChannelSet& output);
} // namespace faltung
