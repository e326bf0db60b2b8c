#include "Kernels/Shaping/Match.h"

#include "Kernels/Measuring/OctaveSmoother.h"

#include <numeric>

namespace faltung
{
namespace
{
constexpr double pointsPerOctave = 96, fadeOctaves = 1.0 / 3;

/** A filter follows its curve to 0.1 dB, which must not take it past the limit. */
constexpr double boostMarginDb = 0.1;

/** From one frequency to the other, evenly on a logarithmic axis. */
std::vector<double> gridBetween (double lowHz, double highHz)
{
    const auto steps = std::ceil (pointsPerOctave * std::log2 (highHz / lowHz));
    std::vector<double> grid;

    while (static_cast<double> (grid.size()) <= steps)
        grid.push_back (lowHz * std::pow (highHz / lowHz, static_cast<double> (grid.size()) / steps));

    return grid;
}

/** What to add to the gains, so that their mean is 0 dB once they are limited. */
double offsetFor (const std::vector<double>& gains, double limitDb)
{
    const auto sumWith = [&] (double offset, double limit)
    {
        return std::accumulate (gains.begin(), gains.end(), 0.0,
                                [&] (double sum, double gain) { return sum + std::min (gain + offset, limit); });
    };

    auto low = -sumWith (0, HUGE_VAL) / static_cast<double> (gains.size());
    auto high = -*std::min_element (gains.begin(), gains.end());

    for (int step = 0; step < 50 && limitDb > 0; ++step)
        (sumWith ((low + high) / 2, limitDb) < 0 ? low : high) = (low + high) / 2;

    return low;
}
} // namespace

ToneMeter::ToneMeter (double itsRate, double width)
    : rate (itsRate), octaves (width), transform (static_cast<std::size_t> (std::clamp (1.2 * rate, 1024.0, 0x1p21))),
      energy (transform.bins())
{}

void ToneMeter::add (const ImpulseResponse& piece)
{
    for (const auto& samples : piece.channels)
    {
        const auto own = transform.power (samples);
        std::transform (own.begin(), own.end(), energy.begin(), energy.begin(), std::plus());
    }
}

std::optional<Curve> ToneMeter::tone() const
{
    if (! (largestTap (energy) > 1e-200))
        return std::nullopt;

    const auto smoothed = OctaveSmoother (energy.size(), rate, octaves) (energy);
    Curve curve;

    for (std::size_t k = 0; k < smoothed.size(); ++k)
    {
        curve.hertz.push_back (transform.hertz (k, rate));
        curve.decibels.push_back (10 * std::log10 (smoothed[k]));
    }

    return curve;
}

double meanInBand (const Curve& curve, const MatchOptions& options)
{
    const auto grid = gridBetween (options.lowHz, options.highHz);
    return std::accumulate (grid.begin(), grid.end(), 0.0,
                            [&] (double sum, double hertz) { return sum + curve.at (hertz); })
           / static_cast<double> (grid.size());
}

Curve gainToMatch (const Curve& source, const Curve& target, const MatchOptions& options)
{
    const auto& [lowHz, highHz, mostBoostDb] = options;
    Curve inBand { gridBetween (lowHz, highHz), {} };

    for (const auto hertz : inBand.hertz)
        inBand.decibels.push_back (target.at (hertz) - source.at (hertz));

    const auto limitDb = mostBoostDb - boostMarginDb, offset = offsetFor (inBand.decibels, limitDb);
    Curve gain { gridBetween (lowHz / std::exp2 (fadeOctaves), highHz * std::exp2 (fadeOctaves)), {} };

    for (const auto hertz : gain.hertz)
        gain.decibels.push_back (std::min (inBand.at (hertz) + offset, limitDb)
                                 * halfCosine (1 + std::log2 (std::min (hertz / lowHz, highHz / hertz)) / fadeOctaves));

    return gain;
}
} // namespace faltung
