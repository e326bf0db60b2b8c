#pragma once

#include "Files/Audio/Chunks.h"

namespace faltung
{
/** The comments and pictures of a FLAC file, of which libsndfile knows only ten comments. */
struct FlacTags
{
    /** Where they go in a file: after "fLaC" and the block that describes the stream. */
    static constexpr std::uint64_t offset = 42;

    std::vector<std::string> comments; ///< "NAME=value", except for the mask and the old samples' loudness.
    std::vector<std::string> pictures;
    std::optional<std::uint32_t> channelMask;

    /** Nothing unless it is FLAC. */
    static std::optional<FlacTags> read (const Peek&);

    /** The tags as FLAC metadata blocks, none of which is marked as the last. */
    std::string toBlocks() const;
};
} // namespace faltung
