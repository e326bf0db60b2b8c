#pragma once

#include "Files/Audio/Chunks.h"

/** Each FLAC frame states its own rate, which libsndfile does not look at. */
namespace faltung
{
struct FlacFrame
{
    std::uint64_t number = 0; ///< The frame's number, or with `countsSamples` that of its first sample.
    bool countsSamples = false;
    std::uint32_t samples = 0, rate = 0; ///< A rate of 0 stands for the stream's.

    /** Nothing unless the bytes begin with a frame's header, and its checksum holds. */
    static std::optional<FlacFrame> parse (std::string_view);
};

struct FlacChange
{
    std::uint64_t frame = 0; ///< The audio frame at which the rate changes.
    std::uint32_t rate = 0;
};

/** Reads all of a FLAC file, for the first place where its rate is not that one. */
std::optional<FlacChange> findFlacChange (const Peek&, std::uint64_t streamStart, std::uint32_t rate);
} // namespace faltung
