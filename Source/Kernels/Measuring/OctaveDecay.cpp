#include "Kernels/Measuring/OctaveDecay.h"

#include "Kernels/Measuring/Line.h"
#include "Kernels/Measuring/Span.h"
#include "Kernels/Shaping/Biquad.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace faltung
{
double octaveDecayFrames (const ImpulseResponse& ir, double centerHz, std::size_t frames)
{
    const auto low = centerHz / std::numbers::sqrt2 / ir.rate, high = std::min (2 * low, 0.49);
    auto band = ir.head (frames);

    for (const auto& section : Biquad::bandPass (std::sqrt (low * high), std::log2 (high / low), 10))
        section.apply (band);

    auto left = energyOver (band, { 0, band.frames() }, std::max (band.peak(), 1e-300));
    std::partial_sum (left.rbegin(), left.rend(), left.rbegin());

    const auto firstBelow = [&] (double decibels)
    {
        const auto level = left.front() * std::pow (10.0, decibels / 10);
        return std::partition_point (left.begin(), left.end(), [level] (double sum) { return sum > level; })
               - left.begin();
    };

    Line line;

    for (auto n = firstBelow (-5), last = firstBelow (-25), step = 1 + (last - n) / 500; n < last; n += step)
        line.add (static_cast<double> (n), std::log10 (left[static_cast<std::size_t> (n)]));

    return line.falls() ? -6 / line.slope() : 0;
}
} // namespace faltung
