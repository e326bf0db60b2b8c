#pragma once

#include "Kernels/Response.h"

namespace faltung
{
/** The first frame within 20 dB of the peak, which is where ISO 3382-1 starts the clock. */
std::size_t onsetOf (const Response&);

/** Schroeder's backward integral of a response's energy, summed over its channels.

    A measured response sinks into noise, which would flatten the curve. As Lundeby proposed, the integral starts where
    the decay meets the noise, and the decay's own slope stands in for the rest.
*/
class DecayCurve
{
public:
    DecayCurve (const Response&, std::size_t onset);

    /** Seconds for 60 dB, from the line that best fits the curve between two levels. Nothing unless the noise, or the
        end of the response, is 10 dB below the lower one.
    */
    std::optional<double> decayTime (double fromDb, double toDb) const;

    std::optional<double> edt() const { return decayTime (0, -10); }
    std::optional<double> t20() const { return decayTime (-5, -25); }
    std::optional<double> t30() const { return decayTime (-5, -35); }

    /** T30, or else T20. */
    std::optional<double> reverberationTime() const;

    /** The energy before that many seconds against the energy after, in decibels. */
    std::optional<double> clarity (double seconds) const;

    /** The first moment of the energy, in seconds. */
    double centerTime() const;

    /** From the onset to where the decay meets the noise, or the response ends. */
    std::size_t frames() const noexcept { return remaining.size(); }

    double levelDb (std::size_t frame) const;

private:
    double rate, rangeDb = 0;
    std::vector<double> remaining;
};

struct BandAcoustics
{
    double hertz = 0;
    std::optional<double> edt, t20, t30, c50, c80;
};

/** For each octave from 63 Hz to 16 kHz that lies below Nyquist. */
std::vector<BandAcoustics> measureOctaves (const Response&);
} // namespace faltung
