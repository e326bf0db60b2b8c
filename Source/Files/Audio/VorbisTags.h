#pragma once

#include "Files/Audio/Chunks.h"

namespace faltung
{
/** The comments of a FLAC, Ogg Vorbis or Opus file and the pictures of a FLAC file, of which libsndfile knows only ten
    comments. */
struct VorbisTags
{
    /** Where they go in a FLAC file: after "fLaC" and the block that describes the stream. */
    static constexpr std::uint64_t flacOffset = 42;

    std::vector<std::string> comments; ///< "NAME=value", except for the mask and the old samples' loudness.
    std::vector<std::string> pictures;
    std::optional<std::uint32_t> channelMask;

    /** Nothing unless it is one of those. */
    static std::optional<VorbisTags> read (const Peek&);

    /** The tags as FLAC metadata blocks, none of which is marked as the last. */
    std::string toBlocks() const;

    /** The comments as the second packet of an Ogg Vorbis or Opus stream. */
    std::string toOggPacket (bool isOpus) const;
};
} // namespace faltung
