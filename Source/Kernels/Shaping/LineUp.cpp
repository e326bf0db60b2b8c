#include "Kernels/Shaping/LineUp.h"

#include "Base/Checkpoint.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Measuring/Span.h"

#include <cmath>
#include <numeric>

namespace faltung
{
namespace
{
constexpr double reachSeconds = 0.1, comparedSeconds = 0.25, leastLikeness = 0.5;

/** `count` taps from `first` on, with zeros outside the IR. */
Taps excerptOf (const Taps& taps, std::ptrdiff_t first, std::ptrdiff_t count)
{
    Taps part (static_cast<std::size_t> (count));
    const auto from = std::clamp<std::ptrdiff_t> (first, 0, std::ssize (taps)),
               to = std::clamp (first + count, from, std::ssize (taps));

    if (to > from)
        std::copy (taps.begin() + from, taps.begin() + to, part.begin() + (from - first));

    return part;
}
} // namespace

Shift lineUp (ImpulseResponse& second, const ImpulseResponse& first)
{
    const auto framesIn = [&] (double seconds)
    { return static_cast<std::ptrdiff_t> (std::ceil (std::min (seconds * first.rate, 1e6))); };
    const auto peakOf = [] (const ImpulseResponse& ir)
    { return static_cast<std::ptrdiff_t> (Landmarks (ir).directPeak (ir)); };
    const auto reach = framesIn (reachSeconds), count = reach + framesIn (comparedSeconds);
    const auto firstPeak = peakOf (first), secondPeak = peakOf (second);

    // Entry i is for a delay of i - reach frames from where the arrivals meet.
    Taps likeness (static_cast<std::size_t> (2 * reach + 1));
    double firstEnergy = 0, secondEnergy = 0;

    for (std::size_t c = 0; c < first.channels.size(); ++c)
    {
        const auto fixed = excerptOf (first.channels[c], firstPeak - reach, count);
        auto moved = excerptOf (second.channels[c], secondPeak - reach, count);
        std::reverse (moved.begin(), moved.end());

        const auto products = convolve (fixed, moved);
        std::transform (likeness.begin(), likeness.end(), products.begin() + (count - 1 - reach), likeness.begin(),
                        std::plus());
        firstEnergy += std::inner_product (fixed.begin(), fixed.end(), fixed.begin(), 0.0);
        secondEnergy += std::inner_product (moved.begin(), moved.end(), moved.begin(), 0.0);
    }

    const auto bestWithin = [&] (std::ptrdiff_t frames)
    {
        return std::max_element (likeness.begin() + (reach - frames), likeness.begin() + (reach + frames + 1),
                                 [] (double a, double b) { return std::abs (a) < std::abs (b); });
    };

    auto best = bestWithin (reach);

    if (std::abs (*best) < leastLikeness * std::sqrt (firstEnergy) * std::sqrt (secondEnergy))
        best = bestWithin (framesIn (directSeconds));

    // With no path in common, the arrivals stay together.
    best = *best == 0 ? likeness.begin() + reach : best;

    const auto delay = firstPeak - secondPeak + (best - likeness.begin() - reach);
    const auto frames = std::max<std::ptrdiff_t> (1, static_cast<std::ptrdiff_t> (second.frames()) + delay);
    requireWithinLimits (second.name, static_cast<double> (frames), static_cast<double> (second.channels.size()));

    for (auto& taps : second.channels)
    {
        checkpoint();
        taps = excerptOf (taps, -delay, frames);
    }

    if (*best < 0)
        second.scale (-1);

    return { static_cast<double> (delay) / first.rate, *best < 0 };
}
} // namespace faltung
