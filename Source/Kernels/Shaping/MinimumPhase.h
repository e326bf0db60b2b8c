#pragma once

#include "Fft/Dft.h"
#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** Gives the bins their least phase for the magnitudes that they have, by folding the cepstrum onto positive time. */
Spectrum withMinimumPhase (RealSpectrum&, Spectrum);

/** Each channel on its own: the same length and magnitude response, with the energy as early as it can be. */
void makeMinimumPhase (ImpulseResponse&);
} // namespace faltung
