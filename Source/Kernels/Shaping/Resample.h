#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** Each of these changes an IR to `newRate`, keeping its level and its magnitude response. A linear-phase
   resampler keeps the timing too, but rings before each tap. They differ in what they do where that ringing would fall
   before tap 0 and matter.
*/

/** Changes the first taps to make up for it, so that the result lines up with a dry signal. Returns the frames by which
    it is late all the same, which are few, and mostly none.
*/
std::size_t resampleInTime (ImpulseResponse&, double newRate);

/** Uses a minimum-phase resampler, which delays the IR by a few frames but puts nothing above the old band. */
void resample (ImpulseResponse&, double newRate);

/** Keeps the early ringing, for an IR whose time zero may move. Returns where the tap `timeZero` now is. */
std::size_t resampleAround (ImpulseResponse&, double newRate, std::size_t timeZero);

/** Plays the IR slower or faster, at the same rate. */
void stretch (ImpulseResponse&, double factor);

/** An upper bound on the length that any of them gives. */
double resampledLength (double frames, double oldRate, double newRate);
} // namespace faltung
