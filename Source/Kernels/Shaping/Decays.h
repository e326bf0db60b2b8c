#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** The measured decay of an IR. */
struct Reverberation
{
    double seconds = 0, secondsAboveNoise = 0;
    bool isRough = false; ///< There is neither a T30 nor a T20.
};

/** An IR that `isClean` has neither noise nor a direct sound. */
Reverberation measureReverberation (const ImpulseResponse&, bool isClean);

/** Multiplies the reverberation time by `factor`, with an exponential gain that stops rising at the noise floor. */
void scaleDecay (ImpulseResponse&, const Reverberation&, double factor);
} // namespace faltung
