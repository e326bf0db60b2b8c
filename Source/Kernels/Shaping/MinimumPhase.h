#pragma once

#include "Fft/Dft.h"
#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** The minimum-phase spectrum with the same magnitudes, found by folding the cepstrum onto positive time. */
Spectrum withMinimumPhase (RealSpectrum&, Spectrum);

/** Makes each channel minimum phase: it keeps its length and magnitude response, and its energy comes as early as it
    can.
*/
void makeMinimumPhase (ImpulseResponse&);
} // namespace faltung
