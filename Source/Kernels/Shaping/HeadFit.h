#pragma once

#include "Kernels/ImpulseResponse.h"

#include <span>

namespace faltung
{
/** Makes up for taps that have to be cut off before tap 0, by a change of the first few after it.

    Up to `highest` cycles a frame, `taps` from index `first` on plus the result have the magnitude response of all the
    taps, and nearly their phase: to 0.1 dB down to 40 dB below its top, or in the narrow notches of a long IR to
    0.1 dB of the level around them. Nowhere do they rise more than 6
   dB over that top. There is no result if that cannot be had.
*/
std::optional<Taps> fitHead (std::span<const double> taps, std::size_t first, double highest);

inline constexpr std::size_t headTaps = 64;
} // namespace faltung
