#pragma once

#include "Kernels/ImpulseResponse.h"

/** `smooth-tone` and `flatten`. An IR's tone is its power spectrum, averaged on a logarithmic axis under a
    Gaussian. */
namespace faltung
{
/** Replaces each channel by the minimum-phase filter of its tone. `octaves` is the Gaussian's full width at half
    height. */
void smoothTone (ImpulseResponse&, double octaves);

/** Takes `fraction` of the tone's deviation from its pink-noise level out of all channels, in decibels, with one
    minimum-phase filter.
*/
void flatten (ImpulseResponse&, double fraction);

/** The most frames that the first gives, and that the second adds. */
double smoothedLength (double rate, double octaves);
double flatteningLength (double rate);
} // namespace faltung
