#pragma once

#include "Files/Audio/SpeakerLayout.h"

/** Apple's AudioChannelLayout, which CAF and AIFF files hold: a tag, a bitmap, or a label for each channel. */
namespace faltung
{
SpeakerLayout readCoreAudioLayout (std::string chunk, std::size_t channels);

/** Empty if it has nothing to say, or cannot say it. */
std::string writeCoreAudioLayout (const SpeakerLayout&, std::size_t channels);
} // namespace faltung
