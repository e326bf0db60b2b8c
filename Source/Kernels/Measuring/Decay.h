#pragma once

#include "Kernels/Measuring/Span.h"

namespace faltung
{
/** Schroeder's backward integral of an IR's energy, summed over its channels.

    A measured IR sinks into noise, which would flatten the curve. As Lundeby proposed, the integral starts where
    the decay meets the noise, and the decay's own slope stands in for the rest.
*/
class DecayCurve
{
public:
    explicit DecayCurve (const ImpulseResponse& ir) : DecayCurve (ir, DecaySpan::find (ir)) {}
    DecayCurve (const ImpulseResponse&, DecaySpan);

    /** Seconds for 60 dB, from the line that best fits the curve between two levels. Nothing unless the noise, or the
        end of the IR, is 10 dB below the lower one.
    */
    std::optional<double> decayTime (double fromDb, double toDb) const;

    std::optional<double> edt() const { return decayTime (0, -10); }
    std::optional<double> t20() const { return decayTime (-5, -25); }
    std::optional<double> t30() const { return decayTime (-5, -35); }

    /** T30, or else T20. */
    std::optional<double> reverberationTime() const;

    /** An estimate for when there is no reverberationTime(). It uses the envelope's slope above the noise, or else the
        center of the energy.
    */
    double roughReverberationTime() const;

    /** The decay time by the envelope's slope just above the noise. Nothing if the envelope does not fall. */
    std::optional<double> lateReverberationTime() const noexcept { return slopeTime; }

    /** The RMS of the noise that the decay sinks into, over all channels. Nothing if it ends before there is any. */
    std::optional<double> noiseFloor() const noexcept { return noise; }

    /** How far the envelope's top is above the noise, or above the end if there is no noise. */
    double rangeDb() const noexcept { return range; }

    /** The ratio of the energy before `seconds` to the energy after, in decibels. */
    std::optional<double> clarity (double seconds) const;

    /** The fraction of the energy that comes before `seconds`. For 50 ms that is D50. */
    std::optional<double> definition (double seconds) const;

    /** The center of gravity of the energy, in seconds after the onset. */
    std::optional<double> centerTime() const;

    std::size_t onset() const noexcept { return first; }

    /** The length from the onset to where the decay meets the noise, or the span ends. */
    std::size_t frames() const noexcept { return remaining.size(); }

    double levelDb (std::size_t frame) const;

private:
    std::size_t first;
    double rate, range = 0;
    std::optional<double> noise, slopeTime;
    std::vector<double> remaining;
};

struct BandAcoustics
{
    double hertz = 0;
    std::optional<double> edt, t20, t30, c50, c80, d50, centerTime;
};

/** The energy of the direct sound, which ends 2.5 ms after its peak, against all that follows, in decibels. */
std::optional<double> directToReverberantDb (const ImpulseResponse&, const DecayCurve&);

/** Measures each octave from 63 Hz to 16 kHz that lies below Nyquist. */
std::vector<BandAcoustics> measureOctaves (const ImpulseResponse&, DecaySpan);

inline std::vector<BandAcoustics> measureOctaves (const ImpulseResponse& ir)
{
    return measureOctaves (ir, DecaySpan::find (ir));
}
} // namespace faltung
