#include "Kernels/Measuring/Level.h"

#include "Base/ArrayMath.h"
#include "Fft/Dft.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <tuple>

namespace faltung
{
namespace
{
/** A transform size with bins of a hertz or less, which is fine enough for the lowest octave. */
std::size_t samplesForBass (double rate)
{
    return static_cast<std::size_t> (std::min (rate, 1e6));
}

/** A short IR has no detail that fine, which in a wide set is worth making use of. */
std::size_t samplesForGain (const ImpulseResponse& ir, std::size_t frames)
{
    return std::min (samplesForBass (ir.rate), ir.isWide() ? std::max<std::size_t> (8 * frames, 4096) : SIZE_MAX);
}

std::size_t samplesForMagnitude (const ImpulseResponse& ir, std::size_t frames)
{
    return std::max ({ frames, samplesForGain (ir, frames), std::min<std::size_t> (4 * frames, 1 << 23) });
}

/** The largest magnitude of a spectrum, or `largest` if that is more. A peak between bins is the top of the parabola
    through three, which is at most an eighth above the middle one. The spectrum is its own mirror at both ends.
*/
double raisedToPeak (double largest, const RealSpectrum& transform, const UnsortedBins& power)
{
    const auto top = largestTap (power.values), least = std::max (top, largest * largest) / (1.125 * 1.125);
    const auto powerAt = [&] (std::size_t k) { return power.values[transform.placeOf (k)]; };

    for (std::size_t k = 0; k < transform.bins() && top > least; ++k)
    {
        if (powerAt (k) < least)
            continue;

        const auto before = std::sqrt (powerAt (k > 0 ? k - 1 : 0)), here = std::sqrt (powerAt (k));
        const auto after = std::sqrt (powerAt (std::min (k + 1, transform.bins() - 1)));

        if (const auto bend = 2 * here - before - after; here >= before && here >= after)
            largest = std::max (largest, here + (bend > 0 ? (after - before) * (after - before) / (8 * bend) : 0));
    }

    return largest;
}
} // namespace

double meanPinkPower (const std::vector<double>& power, double low, double high)
{
    double sum = 0, weights = 0;

    for (auto k = static_cast<std::size_t> (low); k < power.size() && static_cast<double> (k) < high; ++k)
    {
        const auto from = std::max (low, static_cast<double> (k)), to = std::min (high, static_cast<double> (k + 1));
        const auto weight = (to - from) / (to + from);
        sum += weight * power[k];
        weights += weight;
    }

    return weights > 0 ? sum / weights : 0;
}

double meanAudiblePower (const std::vector<double>& power, double rate, double highestHz)
{
    const auto binsPerHertz = static_cast<double> (2 * power.size()) / rate;
    const auto high = std::min ({ 20000.0, highestHz, rate / 2 });
    return meanPinkPower (power, std::min (20.0, high / 10) * binsPerHertz, high * binsPerHertz);
}

PowerGain powerGain (const ImpulseResponse& ir, double highestHz)
{
    // Silence at the end is left out, so that it cannot even decide whether there are windows.
    const auto frames = ir.extentAbove (0).second;
    RealSpectrum transform (samplesForGain (ir, frames));
    UnsortedBins total { std::vector<double> (transform.bins()) };
    PowerGain gain;

    if (samplesForMagnitude (ir, frames) <= transform.samples())
        gain.largestMagnitude = 0;

    for (const auto& taps : ir.channels)
    {
        const auto own = transform.unsortedPower (std::span (taps).first (frames));
        ArrayMath<double>::get().blend (total.values.data(), 1, own.values.data(), 1, transform.bins());

        if (gain.largestMagnitude)
            gain.largestMagnitude = raisedToPeak (*gain.largestMagnitude, transform, own);

        if (largestTap (own.values) <= gain.largest)
            continue;

        for (std::size_t k = 0; k < transform.bins(); ++k)
            if (const auto power = own.values[transform.placeOf (k)];
                power > gain.largest && transform.hertz (k, ir.rate) <= highestHz)
                std::tie (gain.largest, gain.largestHz) = std::pair (power, transform.hertz (k, ir.rate));
    }

    gain.pink = meanAudiblePower (transform.sorted (total), ir.rate, highestHz);
    return gain;
}

double largestMagnitude (const ImpulseResponse& ir)
{
    const auto frames = ir.extentAbove (0).second;
    RealSpectrum transform (samplesForMagnitude (ir, frames));
    double largest = 0;

    for (const auto& taps : ir.channels)
        largest = raisedToPeak (largest, transform, transform.squaredMagnitudes (std::span (taps).first (frames)));

    return largest;
}

std::vector<double> magnitudeCurve (const Taps& taps, double rate, double lowHz, double highHz, std::size_t points)
{
    RealSpectrum transform (samplesForBass (rate));
    const auto power = transform.power (taps);
    const auto step = std::pow (highHz / lowHz, 1.0 / static_cast<double> (points - 1));
    std::vector<double> curve;

    for (auto bin = lowHz * static_cast<double> (transform.samples()) / rate; curve.size() < points; bin *= step)
        curve.push_back (toDecibels (meanPinkPower (power, bin / step, bin * step)) / 2);

    return curve;
}

std::vector<double> envelopeCurve (std::span<const double> taps, std::size_t points)
{
    std::vector<double> curve (std::min (points, taps.size()));

    for (std::size_t i = 0; i < curve.size(); ++i)
        for (auto n = i * taps.size() / curve.size(); n < (i + 1) * taps.size() / curve.size(); ++n)
            curve[i] = std::max (curve[i], std::abs (taps[n]));

    return curve;
}
} // namespace faltung
