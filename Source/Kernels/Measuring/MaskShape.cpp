#include "Kernels/Measuring/MaskShape.h"

#include "Kernels/Sources/Mask.h"

#include <algorithm>
#include <complex>
#include <numbers>

namespace faltung
{
namespace
{
double powerAt (const Taps& taps, double cyclesPerFrame)
{
    const auto turn = std::polar (1.0, 2 * std::numbers::pi * cyclesPerFrame);
    std::complex<double> sum;

    for (const auto tap : taps)
        sum = sum * turn + tap;

    return std::norm (sum);
}

/** In cycles a frame. */
std::optional<double> cutoffOf (const Taps& taps)
{
    const auto half = powerAt (taps, 0) / 2;
    auto low = 0.0, high = 0.1 / static_cast<double> (taps.size());

    for (; powerAt (taps, high) >= half; high = std::min (0.5, 1.05 * high))
    {
        if (high == 0.5)
            return std::nullopt;

        low = high;
    }

    for (int step = 0; step < 24; ++step)
        (powerAt (taps, (low + high) / 2) >= half ? low : high) = (low + high) / 2;

    return low;
}

std::optional<double> deviationOf (const Taps& taps)
{
    double sum = 0, first = 0, second = 0, place = 0;

    for (const auto tap : taps)
    {
        sum += tap;
        first += tap * place;
        second += tap * place * place;
        ++place;
    }

    if (sum <= 0 || *std::min_element (taps.begin(), taps.end()) < 0)
        return std::nullopt;

    return std::sqrt (std::max (0.0, second / sum - std::pow (first / sum, 2)));
}
} // namespace

MaskShape::MaskShape (Settings settings, const Taps& weights, double rate)
{
    settings.order.value = 0;
    settings.residual = false;
    const auto taps = makeMask (settings, weights, rate).taps;
    sigmaFrames = settings.gaussian.isSet() ? faltung::sigmaFrames (settings.gaussian, rate) : deviationOf (taps);

    if (const auto cutoff = cutoffOf (taps))
        cutoffHz = *cutoff * rate;
}
} // namespace faltung
