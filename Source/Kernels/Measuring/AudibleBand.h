#pragma once

#include "Kernels/ImpulseResponse.h"

#include <optional>

/** Noise that nobody hears, but that hides a decay from the measurement: a converter's noise above 20 kHz, or rumble
   and an offset below 20 Hz.
*/
namespace faltung
{
/** The IR without what lies outside the audible band, and with a short fade at its end. Nothing is shifted in time, so
    the rest is the IR minus this. */
ImpulseResponse audiblePart (const ImpulseResponse&);

/** The audible part, if noise outside it is what limits the measurement of the decay. Otherwise nothing. */
std::optional<ImpulseResponse> withoutInaudibleNoise (const ImpulseResponse&);
} // namespace faltung
