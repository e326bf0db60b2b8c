#pragma once

#include "Kernels/ImpulseResponse.h"

/** Where in a measured IR the decay is: after a lead-in, and before whatever an editor has faded out. */
namespace faltung
{
/** Of the peak. So far below any noise there is only rounding, or the ringing of a filter in silence. */
inline constexpr double roundingLevel = 1e-9;

/** How long the direct sound lasts after its peak. */
inline constexpr double directSeconds = 0.0025;

/** The first frames that matter, found with one pass over the taps. */
struct Landmarks
{
    explicit Landmarks (const ImpulseResponse&);

    /** The first arrival's peak: the first frame from there on that nothing within a millisecond after it tops. */
    std::size_t directPeak (const ImpulseResponse&) const;

    double peak;
    std::size_t peakFrame;
    std::size_t onset; ///< The first frame within 20 dB of the peak, which is where ISO 3382-1 starts the clock.
    std::size_t
        arrival; ///< The same, or if steady noise in a lead-in reaches that high, the first that stands out of it.
};

/** The frames that say something about the decay. They end in its noise, if it has any. */
struct DecaySpan
{
    std::size_t first = 0, end = 0;
    bool isClean = false; ///< It is known to have neither noise nor a direct sound.

    /** From the onset to the last sound, for an IR that is known to be clean. */
    static DecaySpan whole (const ImpulseResponse&);

    /** From the arrival to where a fade begins to tell. Faded noise would pass for a slow decay, and a faded decay for
       a quick one.
    */
    static DecaySpan find (const ImpulseResponse&);
};

/** For each frame of the span, the sum over the channels of the square of its taps, with `unit` as 1. */
std::vector<double> energyOver (const ImpulseResponse&, DecaySpan, double unit);
} // namespace faltung
