#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>

namespace faltung
{
/** Finds the size that a host's calls usually have. What it announces is only an upper bound, and may be far off.

    It looks at a window of calls at a time, and changes its answer only when two windows in a row agree, since each
    change builds a convolver.
*/
class CallSizes
{
public:
    /** Calls that are longer are cut into pieces of this size. */
    static constexpr std::size_t mostFrames = 1024;

    void add (std::size_t frames) noexcept
    {
        window.frames += frames;
        window.largest = std::max (window.largest, frames);

        if (++window.calls < leastCalls || window.frames < leastFrames)
            return;

        // A host that splits a block now and then, at a loop point or for automation, still has its block size.
        const auto mean = window.frames / window.calls;
        const auto size = std::min (3 * mean >= window.largest ? window.largest : mean, mostFrames);
        const auto rounded = size < leastTunedFrames ? 0 : std::bit_floor (size + size / 3);
        usualFrames = std::exchange (lastFound, rounded) == rounded ? rounded : usualFrames;
        window = {};
    }

    /** A power of two, or 0 while calls are too short for their size to matter. */
    std::size_t usual() const noexcept { return usualFrames; }

private:
    static constexpr std::size_t leastCalls = 4, leastFrames = 8192, leastTunedFrames = 128;

    struct
    {
        std::size_t calls = 0, frames = 0, largest = 0;
    } window;

    std::size_t lastFound = 0, usualFrames = 0;
};
} // namespace faltung
