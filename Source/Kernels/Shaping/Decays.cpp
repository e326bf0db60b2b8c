#include "Kernels/Shaping/Decays.h"

#include "Base/Checkpoint.h"
#include "Kernels/Measuring/AudibleBand.h"
#include "Kernels/Measuring/Decay.h"
#include "Kernels/Shaping/BandEnvelope.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace faltung
{
namespace
{
/** A real hall's envelope is uneven enough to rise by the first figure, and curved enough to stand the second above its
    stretched self. From `clearFault` times those on, the exponential has no part in the gain.
*/
constexpr double toleratedSwellDb = 2.8, toleratedExcessDb = 10, clearFault = 1.4;

/** The factor by which a longer decay may miss its time without a warning. */
constexpr double toleratedMiss = 1.15;

/** A tail with less of the energy than this is taken for a recording's noise, and not for a second slope. */
constexpr double faintestSlopeDb = -70;

Reverberation reverberationOf (const DecayCurve& curve, double rate)
{
    const auto seconds = curve.reverberationTime();
    return { seconds ? *seconds : curve.roughReverberationTime(), static_cast<double> (curve.frames()) / rate,
             ! seconds };
}

/** The gain of each frame from the arrival on. */
Taps exponentialGain (const ImpulseResponse& ir, std::size_t arrival, const Reverberation& measured, double factor)
{
    const auto perFrame = std::exp (3 * std::numbers::ln10 * (1 - 1 / factor) / (measured.seconds * ir.rate));
    const auto most = std::min (1e6, std::max (1.0, std::pow (perFrame, measured.secondsAboveNoise * ir.rate)));
    auto gains = zeros<double> (ir.frames());
    double gain = 1;

    forEachIndex (gains.size(),
                  [&] (std::size_t n)
                  {
                      gains[n] = gain;
                      gain = n < arrival ? 1 : (gain < 1e-30 ? 0 : std::min (gain * perFrame, most));
                  });

    return gains;
}

/** How wrong those gains are for the envelope, where 1 is tolerated: by how much it would rise, from any frame to a
   later one, or by how much its first 60 dB would lie above those of the stretched envelope.
*/
double faultOf (const Taps& gains, const BandEnvelope& envelope, double factor, std::size_t end)
{
    const auto first = envelope.firstFrame();
    const auto floor = 1e-3 * envelope.amplitudeAt (0);
    double lowest = HUGE_VAL, swell = 1, excess = 1;

    for (auto n = first; n < end; n += 1 + (n - first) / 100)
    {
        const auto frame = static_cast<double> (n), level = gains[n] * envelope.amplitudeAt (frame);
        lowest = std::min (lowest, level);
        swell = std::max (swell, level / lowest);

        if (envelope.falls() && level > floor && gains[n] < gains.back())
            excess = std::max (excess, gains[n] / envelope.gainAt (std::min (frame, envelope.end()), factor));
    }

    return std::max (toDecibels (swell) / toleratedSwellDb, toDecibels (excess) / toleratedExcessDb);
}

/** Replaces gains that would make the IR swell or linger by those that stretch its envelope. Between the two it fades
   in decibels, so that a knob has no step.
*/
void keepFalling (Taps& gains, const ImpulseResponse& ir, const Reverberation& measured, double factor)
{
    const Landmarks marks (ir);
    const auto directPeak = marks.directPeak (ir), end = ir.extentAbove (roundingLevel * marks.peak).second;
    const auto windowSeconds = measured.seconds / 20;
    const BandEnvelope envelope ({ ir, 0, 1 / windowSeconds }, marks, directPeak, end);

    if (envelope.isEmpty())
        return;

    const auto fault = faultOf (gains, envelope, factor, end);

    // Stretching suits any shape. The exponential is kept so that stored sounds stay as they are, and it never worked
    // under such noise.
    const auto weight = measured.hasInaudibleNoise ? 1 : std::clamp ((fault - 1) / (clearFault - 1), 0.0, 1.0);

    if (weight == 0)
        return;

    // The gain stays as it is over the last tenth, so that the IR keeps the fade at its end.
    const auto heldFrom = std::min (0.9 * static_cast<double> (end), envelope.end());
    const auto stretch = envelope.falls() ? envelope.factorFor (factor) : 1;

    forEachIndex (gains.size(),
                  [&] (std::size_t n)
                  {
                      const auto stretching =
                          envelope.falls() ? envelope.gainAt (std::min (static_cast<double> (n), heldFrom), stretch)
                                           : 1;
                      gains[n] = weight < 1 ? gains[n] * std::pow (stretching / gains[n], weight) : stretching;
                  });
}

void applyGains (ImpulseResponse& ir, const Taps& gains)
{
    for (auto& taps : ir.channels)
        forEachIndex (taps.size(), [&] (std::size_t n) { taps[n] *= gains[n]; });
}

void warnOfOtherTime (const ImpulseResponse& result, double seconds, double wanted, Warnings& warnings)
{
    if (std::max (seconds / wanted, wanted / seconds) > toleratedMiss)
        warnings.add ("{}: `decay` gives {} in place of {}, since its decay has more than one slope", result.name,
                      describeSeconds (seconds), describeSeconds (wanted));
}

void warnOfMiss (const ImpulseResponse& result, double wanted, bool hadNoise, Warnings& warnings)
{
    const DecayCurve curve (result);
    const auto seconds = curve.reverberationTime();

    if (! seconds && curve.noiseFloor() && hadNoise)
        warnings
            .add ("{}: with this `decay` it falls by only {:.0f} dB before it meets its noise", result.name,
                  curve.rangeDb())
            .fixes = { { "extend-tail", "true", "replaces the noise" } };
    else if (! seconds && curve.noiseFloor())
        warnings.add ("{}: with this `decay` it levels off after {:.0f} dB, since its decay has more than one slope",
                      result.name, curve.rangeDb());
    else if (! seconds)
        warnings.add ("{}: with this `decay` it runs out after falling by only {:.0f} dB, since a file does not grow",
                      result.name, curve.rangeDb());
    else
        warnOfOtherTime (result, *seconds, wanted, warnings);
}

/** The usual measure may take a faint second slope for faded noise, and leave it out. This curve has all of it. */
DecayCurve curveWithWholeTail (const ImpulseResponse& ir)
{
    return DecayCurve (ir, { Landmarks (ir).arrival, ir.frames() });
}

/** The time with the tail that the curve `usual` leaves out, or nothing if that tail is only noise. */
std::optional<double> timeWithFaintTail (const ImpulseResponse& ir, const DecayCurve& usual)
{
    const auto whole = curveWithWholeTail (ir);
    const auto hasFaintTail = usual.frames() < whole.frames() && whole.levelDb (usual.frames()) > faintestSlopeDb;
    return hasFaintTail ? whole.reverberationTime() : std::nullopt;
}

void lengthenDecay (ImpulseResponse& ir, const Reverberation& measured, double factor, Warnings& warnings)
{
    // The IR may have been cut since it was measured.
    const DecayCurve before (ir);
    const auto wholeBefore = timeWithFaintTail (ir, before);
    auto gains = exponentialGain (ir, Landmarks (ir).arrival, measured, factor);
    keepFalling (gains, ir, measured, factor);
    applyGains (ir, gains);

    Warnings misses;

    if (const auto seconds = before.reverberationTime())
        warnOfMiss (ir, *seconds * factor, before.noiseFloor().has_value(), misses);

    if (wholeBefore && misses.empty())
        if (const auto whole = curveWithWholeTail (ir).reverberationTime())
            warnOfOtherTime (ir, *whole, *wholeBefore * factor, misses);

    warnings.append (misses);
}

/** ir += sign * other */
void add (ImpulseResponse& ir, const ImpulseResponse& other, double sign)
{
    for (std::size_t c = 0; c < ir.channels.size(); ++c)
        forEachIndex (ir.frames(), [&] (std::size_t n) { ir.channels[c][n] += sign * other.channels[c][n]; });
}
} // namespace

Reverberation measureReverberation (const ImpulseResponse& ir, bool isClean)
{
    if (isClean)
        return reverberationOf (DecayCurve (ir, DecaySpan::whole (ir)), ir.rate);

    const auto audible = withoutInaudibleNoise (ir);
    auto measured = reverberationOf (DecayCurve (audible ? *audible : ir), ir.rate);
    measured.hasInaudibleNoise = audible.has_value();
    return measured;
}

void scaleDecay (ImpulseResponse& ir, const Reverberation& measured, double factor, Warnings& warnings)
{
    if (measured.seconds <= 0)
        return;

    if (factor <= 1)
        return applyGains (ir, exponentialGain (ir, Landmarks (ir).arrival, measured, factor));

    if (! measured.hasInaudibleNoise)
        return lengthenDecay (ir, measured, factor, warnings);

    auto audible = audiblePart (ir);
    add (ir, audible, -1);
    lengthenDecay (audible, measured, factor, warnings);
    add (ir, audible, 1);
}

double scaleDecayTo (ImpulseResponse& ir, const Reverberation& measured, double seconds, Warnings& warnings)
{
    if (measured.seconds <= 0)
        return 1;

    // The time rises with the factor, so bisection finds it. Each trial is the geometric mean of the bounds.
    auto low = seconds / measured.seconds / 2, high = 4 * low, factor = 2 * low;
    auto best = factor, bestSeconds = 0.0;
    const auto missOf = [seconds] (double time) { return std::abs (std::log (time / seconds)); };

    for (int trial = 0; trial < 7 && missOf (bestSeconds) > 0.01; ++trial, factor = std::sqrt (low * high))
    {
        auto scaled = ir.copy();
        Warnings ignored;
        scaleDecay (scaled, measured, factor, ignored);
        const auto result = measureReverberation (scaled, false);

        if (result.isRough)
            break;

        if (missOf (result.seconds) < missOf (bestSeconds))
            std::tie (best, bestSeconds) = std::pair (factor, result.seconds);

        (result.seconds < seconds ? low : high) = factor;
    }

    Warnings ofFactor;
    scaleDecay (ir, measured, best, ofFactor);

    if (bestSeconds > 0)
        warnOfOtherTime (ir, bestSeconds, seconds, warnings);
    else if (! ofFactor.empty())
        warnings.append (ofFactor);
    else if (! measured.isRough)
        warnings.add ("{}: with this `decay` its time can no longer be measured, so it may miss {}", ir.name,
                      describeSeconds (seconds));

    return best;
}
} // namespace faltung
