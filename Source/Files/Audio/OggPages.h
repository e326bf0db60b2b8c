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

/** The packet that holds the comments, or its first 16 MB. Empty unless it is Ogg. */
std::string secondOggPacket (const Peek&);

/** Replaces the packet that holds the comments, and pads the new one with zeros. The pages' numbers and checksums are
   left to finishOggPages().
*/
void replaceSecondOggPacket (SystemFile&, std::string packet);

/** libsndfile opens no Opus file that holds no frames. */
bool isEmptyOpus (const Peek&, std::uint64_t fileBytes);

/** Numbers the pages, and replaces the serial number, which libsndfile draws from the clock, by one that follows from
   the file's size. The last `unwanted` positions of the stream are marked as no part of it.
*/
void finishOggPages (SystemFile&, std::uint64_t unwanted);
} // namespace faltung
