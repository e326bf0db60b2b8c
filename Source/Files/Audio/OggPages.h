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

/** The start of the packet that describes the stream. */
std::string firstOggPacket (const Peek&);

/** libsndfile opens no Opus file that holds no frames. */
bool isEmptyOpus (const Peek&, std::uint64_t fileBytes);

/** Replaces the serial number, which libsndfile draws from the clock, by one that follows from the file's size. The
   last `unwanted` positions of the stream are marked as no part of it.
*/
void finishOggPages (SystemFile&, std::uint64_t unwanted);
} // namespace faltung
