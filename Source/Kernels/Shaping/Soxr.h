#pragma once

#include "Kernels/ImpulseResponse.h"

#include <span>

namespace faltung
{
struct RateChange
{
    double from = 1, to = 1;
    bool minimumPhase = false;
};

/** The only caller of soxr. Gives `frames` taps at the new rate, with the same gain, of `lead` zeros and then `taps`.
    Any number of threads may call it at once.
*/
Taps resampleTaps (const RateChange&, std::size_t lead, std::span<const double> taps, std::size_t frames);
} // namespace faltung
