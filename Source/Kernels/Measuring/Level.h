#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** The mean power from `low` to `high`, which are in bins, weighted by 1 / frequency. Bin k reaches from k to k + 1. */
double meanPinkPower (const std::vector<double>& power, double low, double high);

/** The pink-weighted mean power from 20 Hz up to the lowest of 20 kHz, `highestHz` and Nyquist. */
double meanAudiblePower (const std::vector<double>& power, double rate, double highestHz);

struct PowerGain
{
    double pink = 0; ///< For pink noise in that band, summed over the channels.
    double largest = 0,
           largestHz = 0; ///< The highest of any channel over a hertz or so, audible or not, and where that is.

    /** What largestMagnitude() gives, if the IR is short enough for the same transforms to tell. */
    std::optional<double> largestMagnitude;
};

/** Frequencies above `highestHz` do not count. */
PowerGain powerGain (const ImpulseResponse&, double highestHz);

inline double pinkPowerGain (const ImpulseResponse& ir, double highestHz)
{
    return powerGain (ir, highestHz).pink;
}

/** The largest magnitude response of any channel. */
double largestMagnitude (const ImpulseResponse&);

/** A magnitude response for drawing: at `points` frequencies, evenly spaced on a logarithmic axis from `lowHz` to
    `highHz`, the power averaged over the band around each, in decibels. Above Nyquist it is minus infinity.
*/
std::vector<double> magnitudeCurve (const Taps&, double rate, double lowHz, double highHz, std::size_t points);

/** The largest magnitude in each of `points` equal stretches of the taps, or of each tap if they are fewer. */
std::vector<double> envelopeCurve (std::span<const double> taps, std::size_t points);
} // namespace faltung
