#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** In each band, fades from the IR into new noise just before the decay meets the noise floor. That noise goes on
   at the decay's level and slope, and with its correlation between the channels, until it is 60 dB below the floor.

    The IR grows to extendedLength() at most. One that has no noise floor stays as it is, to the bit.
*/
void extendTail (ImpulseResponse&);

inline double extendedLength (double frames) noexcept
{
    return 2 * frames;
}
} // namespace faltung
