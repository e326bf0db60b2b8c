#pragma once

#include "Kernels/ImpulseResponse.h"

/** --decay. */
namespace faltung
{
/** The decay of an IR as it came, in the time of the stretched one. */
struct Reverberation
{
    double seconds = 0, secondsAboveNoise = 0;
    bool isRough = false; ///< There is neither a T30 nor a T20.
};

/** An IR that `isClean` has neither noise nor a direct sound. */
Reverberation measureReverberation (const ImpulseResponse&, bool isClean, double stretch);

/** By an exponential, which stops gaining where the IR sinks into its noise. */
void scaleDecay (ImpulseResponse&, const Reverberation&, double factor);
} // namespace faltung
