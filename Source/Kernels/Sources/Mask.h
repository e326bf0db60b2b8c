#pragma once

#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Taps to convolve with, of which `center` stands for no delay. */
struct Mask
{
    Taps taps;
    std::size_t center = 0;
};

/** The sigma, in seconds, of the Gaussian whose IR is down by half its power at this many hertz.
    The relation is its own inverse, so it also gives the cutoff for a sigma.
*/
double gaussianSigmaOrCutoff (double);

/** The sigma, in frames, that a value of the gaussian setting stands for. */
double sigmaFrames (const Quantity& width, double rate);

/** As SciPy's gaussian_filter1d: order 0 sums to 1, and the others are its derivatives, per frame. */
Mask gaussianMask (double sigmaFrames, std::size_t radius, int order);

/** The mask of settings that have one. `weights` are the contents of its mask file, if it names one. */
Mask makeMask (const Settings&, const Taps& weights, double rate);

/** The length that makeMask() would give, found without making it. */
double maskLength (const Settings&, const Taps& weights, double rate);
} // namespace faltung
