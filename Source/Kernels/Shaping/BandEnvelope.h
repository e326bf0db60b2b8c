#pragma once

#include "Kernels/Measuring/Segments.h"
#include "Kernels/Measuring/Span.h"
#include "Kernels/Shaping/Bands.h"

namespace faltung
{
/** The natural logarithm of a band's amplitude over the frames after the direct sound, made to fall all the way. */
class BandEnvelope
{
public:
    BandEnvelope (const Band&, const Landmarks&, std::size_t directPeak, std::size_t end);

    /** The rest is only for one that does. */
    bool falls() const { return times.size() > 1; }
    double start() const { return times.front(); }
    double end() const { return times.back(); }

    /** What makes the band's envelope take `factor` times as long, from start() on. */
    double gainAt (double frame, double factor) const;

    /** The factor that scales the band's T20 by `share`. It is the share itself unless the envelope is bent. */
    double factorFor (double ratio) const;

    /** The frames for each decibel of T20 under that factor, or 0 if the decay does not show that much. */
    double decayFrames (double factor) const;

private:
    double at (double frame) const;

    std::vector<Segment> windows; ///< From the arrival on.
    std::vector<double> times, levels;
};
} // namespace faltung
