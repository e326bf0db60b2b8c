#pragma once

#include "Files/Audio/Chunks.h"
#include "Files/System/SystemFile.h"

/** What libsndfile leaves undone in an Ogg file. */
namespace faltung
{
enum class OggEnd : std::uint8_t
{
    whole,
    cutShort,
    otherStream ///< Files were joined end to end, and libsndfile would stop after the first.
};

OggEnd examineOggEnd (const Peek&, std::uint64_t fileBytes);

enum class ChannelOrder : std::uint8_t
{
    wav,
    ogg
};

/** Vorbis and Opus have the surround channels in an order of their own. The samples are interleaved, 4 bytes each. */
void reorderChannels (ChannelOrder wanted, std::byte* samples, std::size_t frames, std::size_t channels);

/** Replaces the serial number, which libsndfile draws from the clock, by one that follows from the file's size. */
void fixOggSerial (SystemFile&);
} // namespace faltung
