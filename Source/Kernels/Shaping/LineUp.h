#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
struct Shift
{
    double seconds = 0; ///< Negative for earlier.
    bool isInverted = false;
};

/** Moves `second` by whole frames, and inverts it if that fits better, so that it adds to `first` without a comb. What
   comes to lie before tap 0 is lost. Both have one rate, and as many channels.

    IRs that are alike go where they correlate best. For others that would be a matter of chance, so they stay
   within 2.5 ms of where their first arrivals meet.
*/
Shift lineUp (ImpulseResponse& second, const ImpulseResponse& first);
} // namespace faltung
