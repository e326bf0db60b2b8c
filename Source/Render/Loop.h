#pragma once

#include <cstdint>

namespace faltung
{
/** The frames that a sampler or a game repeats: from `start` up to, but without, `end`. */
struct Loop
{
    enum class Direction : std::uint8_t
    {
        forward,
        alternating,
        backward
    }; ///< In the order of WAV's numbers.

    std::uint64_t start = 0, end = 0;
    Direction direction = Direction::forward;

    std::uint64_t frames() const noexcept { return end - start; }
};
} // namespace faltung
