#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"

/** The setting `decay`, which scales the reverberation time at all frequencies. */
namespace faltung
{
/** The measured decay of an IR. */
struct Reverberation
{
    double seconds = 0, secondsAboveNoise = 0;
    bool isRough = false;           ///< There is neither a T30 nor a T20.
    bool hasInaudibleNoise = false; ///< The times are those of the audible band.
};

/** An IR that `isClean` has neither noise nor a direct sound. */
Reverberation measureReverberation (const ImpulseResponse&, bool isClean);

/** Multiplies the reverberation time by `factor`, with an exponential gain that stops rising at the noise floor.

    That gain is right for a decay with one slope. Where it would make the IR swell or linger, or inaudible noise hides
   the decay, the IR's own envelope is played slower instead. That noise is not raised. It warns if a longer decay
   misses its time.
*/
void scaleDecay (ImpulseResponse&, const Reverberation&, double factor, Warnings&);

/** Scales the decay by the factor with which the result measures `seconds`, and returns that factor. A real decay is
    curved, so it is not quite the ratio of the times. It warns if the result misses all the same.
*/
double scaleDecayTo (ImpulseResponse&, const Reverberation&, double seconds, Warnings&);
} // namespace faltung
