#pragma once

#include "Batch/Measurement.h"

namespace faltung
{
/** The curves of one kernel, over all its channels, without its taps. */
struct KernelTrace
{
    explicit KernelTrace (const Measurement&);

    Measurement::Name name;
    bool isMask;
    double firstSeconds, lastSeconds, decaySeconds, highHz;
    std::vector<double> envelope; ///< In decibels, or of a mask its weights.
    std::vector<double> magnitudes, decay, octaves, octaveTimes;
};

/** Overlays them, with a legend. */
std::string plotComparison (const std::vector<KernelTrace>&);
} // namespace faltung
