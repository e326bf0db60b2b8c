#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** An IR's energy over frequency and time, in half octaves from 31 Hz up, over all channels. */
struct DecayMap
{
    DecayMap (const ImpulseResponse&, std::size_t mostColumns);

    /** levels[band][column], in decibels below the highest. It is empty at a rate that is too low for one band. */
    std::vector<std::vector<double>> levels;
    double lowHz = 0, highHz = 0; ///< The outer edges of the bands.
};
} // namespace faltung
