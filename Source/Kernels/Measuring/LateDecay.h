#pragma once

#include "Kernels/Measuring/Span.h"

namespace faltung
{
/** The last stretch of a decay, and the noise that it sinks into. Energies are for one frame, over all channels. */
struct LateDecay
{
    double noise = 0;
    double crossing = 0;  ///< The frame at which the decay is as loud as the noise.
    double perFrame = 0;  ///< How much the natural logarithm of the decay's energy falls. 0 if all is noise.
    bool isLevel = false; ///< The noise is clearly that, and not a second, slower decay.

    /** Nothing if it decays to the end of the span. The band's width sets how finely it can be followed. */
    static std::optional<LateDecay> of (const ImpulseResponse&, DecaySpan, double bandwidthHz);

    double energyAt (double frame) const;
    double frameAboveNoise (double decibels) const;
};
} // namespace faltung
