#pragma once

#include "Files/Audio/Formats.h"

#include <sndfile.h>

namespace faltung
{
/** The samples of a file whose header libsndfile would refuse or misread, as it can read them without one. */
struct RawSamples
{
    SF_INFO info {};
    Container container = Container::wav;
    std::uint64_t offset = 0;
    std::optional<std::uint64_t> bytes; ///< Nothing for a pipe of unknown length.
    bool isLowAligned = false;          ///< 24 bits in the low end of 4 bytes.

    /** Nothing where libsndfile does well. `outline` may be null. Throws Error, naming `name`, if the header makes no
        sense. */
    static std::optional<RawSamples> find (const ChunkOutline* outline, const Peek&,
                                           std::optional<std::uint64_t> fileBytes, const std::string& name);
};

/** The rate that an AIFF or CAF file states, which need not be whole. */
std::optional<double> statedRate (const ChunkOutline*, const Peek&);

void requireChannels (const std::string& name, std::size_t channels);
} // namespace faltung
