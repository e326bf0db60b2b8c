#pragma once

#include "Files/Chunks.h"
#include "Files/SystemFile.h"

/** What libsndfile leaves undone with the pages of an Ogg file. */
namespace faltung
{
enum class OggEnd : std::uint8_t
{
    whole,
    cutShort,
    otherStream ///< Files were joined end to end, and libsndfile would stop after the first.
};

OggEnd examineOggEnd (const Peek&, std::uint64_t fileBytes);

/** Replaces the serial number, which libsndfile draws from the clock, by one that follows from the file's size. */
void fixOggSerial (SystemFile&);
} // namespace faltung
