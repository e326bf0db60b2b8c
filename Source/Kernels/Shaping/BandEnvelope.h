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

    /** Whether nothing follows the direct sound. Then no other function may be called. */
    bool isEmpty() const { return times.empty(); }

    /** Whether the band decays at all. The functions that take or give a factor may be called only if it does. */
    bool falls() const { return times.size() > 1; }
    /** Where the direct sound ends. */
    std::size_t firstFrame() const { return first; }

    double start() const { return times.front(); }
    double end() const { return times.back(); }

    /** The envelope on a scale of its own. It is level before start() and after end(). */
    double amplitudeAt (double frame) const;

    /** The gain at `frame` that makes the band's envelope take `factor` times as long, from start() on. */
    double gainAt (double frame, double factor) const;

    /** The stretch factor that multiplies the band's T20 by `ratio`. The two are equal unless the envelope is curved.
     */
    double factorFor (double ratio) const;

    /** The frames for each decibel of T20 under that factor, or 0 if the decay does not show that much. */
    double decayFrames (double factor) const;

private:
    double at (double frame) const;

    std::vector<Segment> windows; ///< The energy in short windows, from the arrival on.
    std::vector<double> times, levels;
    std::size_t first;
};
} // namespace faltung
