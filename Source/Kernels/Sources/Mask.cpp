#include "Kernels/Sources/Mask.h"

#include <numbers>
#include <utility>

namespace faltung
{
namespace
{
/** The gain of the sampled Gaussian. */
double gainAt (double sigma, double cyclesPerFrame)
{
    const auto mask = gaussianMask (sigma, 4, 0);
    double gain = 0;

    for (std::size_t i = 0; i < mask.taps.size(); ++i)
        gain += mask.taps[i] * std::cos (2 * std::numbers::pi * cyclesPerFrame * (static_cast<double> (i) - 4));

    return gain;
}

double radiusFrames (const Settings& settings, double rate)
{
    return settings.radius.isSet() ? settings.radius.frames (rate)
                                   : std::floor (4 * sigmaFrames (settings.gaussian, rate) + 0.5);
}
} // namespace

double gaussianSigmaOrCutoff (double other)
{
    return std::sqrt (std::numbers::ln2) / (2 * std::numbers::pi * other);
}

double sigmaFrames (const Quantity& width, double rate)
{
    if (width.unit != Unit::hertz)
        return width.unit == Unit::seconds ? width.value * rate : width.value;

    auto low = gaussianSigmaOrCutoff (width.value) * rate, high = 1.0;

    // Above a fifth of the rate so few taps are left that the formula is off by 0.1 dB and more, so it is searched for.
    for (int step = 0; step < 50 && width.value > rate / 5 && width.value <= rate / 2; ++step)
        (gainAt ((low + high) / 2, width.value / rate) > std::sqrt (0.5) ? low : high) = (low + high) / 2;

    return low;
}

Mask gaussianMask (double sigma, std::size_t radius, int order)
{
    Mask mask { Taps (2 * radius + 1), radius };
    double sum = 0;

    // From the outside in, so that the small weights are not lost against the sum of the large.
    for (std::size_t i = 0; i <= radius; ++i)
    {
        const auto x = static_cast<double> (radius - i) / sigma;
        mask.taps[i] = mask.taps[2 * radius - i] = std::exp (-0.5 * x * x);
        sum += (i == radius ? 1 : 2) * mask.taps[i];
    }

    for (std::size_t i = 0; i < mask.taps.size(); ++i)
    {
        const auto x = (static_cast<double> (i) - static_cast<double> (radius)) / sigma;

        // Hermite's polynomial of that order, at -x.
        double hermite = 1, before = 0, scale = 1;

        for (int k = 0; k < order; ++k, scale *= sigma)
            before = std::exchange (hermite, -x * hermite - k * before);

        mask.taps[i] *= hermite / scale / sum;
    }

    return mask;
}

double maskLength (const Settings& settings, const Taps& weights, double rate)
{
    return settings.gaussian.isSet() ? 2 * radiusFrames (settings, rate) + 1 : static_cast<double> (weights.size());
}

Mask makeMask (const Settings& settings, const Taps& weights, double rate)
{
    requireWithinLimits ("the mask", maskLength (settings, weights, rate), 1,
                         settings.gaussian.isSet() ? "with `gaussian` " + toText (settings.gaussian) + ", " : "");

    // Weights slide over the input as they are written, which is convolving with them reversed.
    auto mask = settings.gaussian.isSet()
                    ? gaussianMask (sigmaFrames (settings.gaussian, rate),
                                    static_cast<std::size_t> (radiusFrames (settings, rate)),
                                    static_cast<int> (settings.order.value))
                    : Mask { Taps (weights.rbegin(), weights.rend()), weights.size() - 1 - weights.size() / 2 };

    if (settings.residual)
    {
        for (auto& tap : mask.taps)
            tap = -tap;

        mask.taps[mask.center] += 1;
    }

    return mask;
}
} // namespace faltung
