#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"
#include "Kernels/Shaping/Biquad.h"
#include "Settings/Settings.h"

/** The equalizer and the low and high cut. A filter above the Nyquist frequency does nothing, except the low cut. */
namespace faltung
{
inline constexpr double bassHz = 200, trebleHz = 4000;

/** Their ringing lengthens the IR. Throws Error if the low cut would leave nothing. */
void applyFilters (ImpulseResponse&, const Settings&, Warnings&);

/** The most frames that applyFilters() adds at that rate. */
double filtersRingFrames (double rate, const Settings&);

/** The IR grows by as much as the section rings. */
void applyWithRinging (const Biquad&, ImpulseResponse&);
} // namespace faltung
