#pragma once

#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

/** --bass, --mid, --treble, --low-cut and --high-cut. One that lies beyond Nyquist does nothing. */
namespace faltung
{
inline constexpr double bassHz = 200, trebleHz = 4000;

/** Their ringing lengthens the IR. */
void applyFilters (ImpulseResponse&, const Settings&);

/** By so many frames at most. Throws Error if the low cut would leave nothing. */
double filtersRingFrames (const ImpulseResponse&, const Settings&);
} // namespace faltung
