#pragma once

#include "Base/Samples.h"

namespace faltung
{
/** Takes the dither out again wherever a channel has nothing to round: digital silence, and audio that came through
    unchanged or at an exact gain.

    `packed` is what Samples::pack() made of `channels` with that gain. A run counts if its samples are all within 1/16
   of a step of one, which leaves room for the transform's rounding, and it has 128 frames or touches an end.
*/
template <typename T>
void keepExactRuns (const T* const* channels, std::size_t channelCount, std::size_t frames, T gain, const Quantizer&,
                    std::byte* packed) noexcept;
} // namespace faltung
