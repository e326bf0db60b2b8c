#pragma once

#include "Kernels/ImpulseResponse.h"

/** Where in a measured IR the decay is: after a lead-in, and before whatever an editor has faded out. */
namespace faltung
{
/** A level, relative to the peak, below which there is only rounding error or a filter's ringing in silence. */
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
        arrival; ///< The onset, or if the noise of a lead-in reaches that high, the first frame that stands out of it.
};

/** The frames that say something about the decay. They end in its noise, if it has any. */
struct DecaySpan
{
    std::size_t first = 0, end = 0;
    bool isClean = false; ///< It is known to have neither noise nor a direct sound.

    /** The span from the onset to the last sound, for an IR that is known to be clean. */
    static DecaySpan whole (const ImpulseResponse&);

    /** The span from the arrival to where a fade-out begins. Faded noise would pass for a slow decay, and a faded decay
        for a fast one.
    */
    static DecaySpan find (const ImpulseResponse&);
};

/** The energy of each frame of the span, summed over the channels, with the amplitude `unit` as 1. */
std::vector<double> energyOver (const ImpulseResponse&, DecaySpan, double unit);

/** Whether nearly all of its energy comes within 60 ms of its peak, as a cabinet's does and no room's. */
bool isShort (const ImpulseResponse&);
} // namespace faltung
