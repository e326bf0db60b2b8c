#pragma once

#include "Render/FrameSource.h"
#include "Settings/Settings.h"

#include <functional>

namespace faltung
{
/** An input with the frames that an edge mode puts before and after it. It keeps only the frames that those repeat. */
class PaddedInput
{
public:
    /** A listener that gets each frame of the input itself once, in order. */
    using Tap = std::function<void (const std::byte*, std::size_t frames)>;

    /** With no frames before or after, the mode does not matter. Edge::wrap reads the input twice. */
    PaddedInput (FrameSource&, Edge, std::size_t before, std::size_t after, const Tap& = {});

    /** Reads less only at the end. An empty input stays empty. */
    std::size_t read (std::byte* out, std::size_t frames);

private:
    std::size_t readInput (std::byte* out, std::size_t frames);
    void readToEnd();
    void copyFrames (std::int64_t first, std::size_t count, std::byte* out) const;

    FrameSource& reader;
    Edge edge;
    Tap tap;
    std::size_t before, after, frameBytes, keptFrames;

    std::vector<std::byte> head, tail; ///< The first frames, and the latest.
    std::uint64_t framesSeen = 0, given = 0;
    std::optional<std::uint64_t> length;
    bool tailIsFinal = false;
};
} // namespace faltung
