#pragma once

#include "Kernels/Response.h"
#include "Settings/Settings.h"

/** --decay, --decay-low and --decay-high. */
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

/** Plays the envelope of each octave beyond a crossover slower or faster, and leaves its sound in place. That scales a
    decay of any shape, and a noise floor stays at its level, since a level envelope is the same at any speed.
*/
void scaleBandDecays (Response&, const Settings&);

inline bool changesBandDecays (const Settings& settings) noexcept
{
    return settings.decayLow.share() != 1 || settings.decayHigh.share() != 1;
}
} // namespace faltung
