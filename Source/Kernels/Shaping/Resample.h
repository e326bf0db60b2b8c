#pragma once

#include "Kernels/Response.h"

namespace faltung
{
/** Changes a response to `newRate`, keeping its level and its magnitude response.

    A linear-phase resampler keeps the timing, but rings before each tap. Where that ringing would fall before tap 0 and
    matter, a minimum-phase resampler is used instead, which delays the response by a few frames.
*/
void resample (Response&, double newRate);

/** For a response whose time zero may move: always linear phase, with the early ringing kept.
    Returns where the tap `timeZero` now is.
*/
std::size_t resampleAround (Response&, double newRate, std::size_t timeZero);

/** At least the length that either gives. */
double resampledLength (double frames, double oldRate, double newRate);
} // namespace faltung
