#pragma once

#include "Kernels/Response.h"

/** --decay. */
namespace faltung
{
/** The decay of a response as it came, in the time of the stretched one. */
struct Reverberation
{
    double seconds = 0, secondsAboveNoise = 0;
    bool isRough = false; ///< There is neither a T30 nor a T20.
};

/** A response that `isClean` has neither noise nor a direct sound. */
Reverberation measureReverberation (const Response&, bool isClean, double stretch);

/** By an exponential, which stops gaining where the response sinks into its noise. */
void scaleDecay (Response&, const Reverberation&, double factor);
} // namespace faltung
