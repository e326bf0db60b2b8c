#include "Kernels/Sources/SweptBand.h"

#include "Kernels/ImpulseResponse.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace faltung
{
namespace
{
constexpr double mostDipDb = 3;

double frequencyOf (std::size_t bin)
{
    return static_cast<double> (bin) + 0.5;
}

/** Averages the power over 1% to either side, which evens out the ripple of a sweep's ends. */
std::vector<double> smoothed (const std::vector<double>& power)
{
    // Summed from the top, where it is weak, or those bins would be lost in the rounding of the others.
    std::vector<double> above (power.size() + 1), result;

    for (auto k = power.size(); k-- > 0;)
        above[k] = above[k + 1] + power[k];

    for (std::size_t k = 0; k < power.size(); ++k)
    {
        const auto first = k - std::min (k, k / 100 + 1), end = std::min (power.size(), k + k / 100 + 2);
        result.push_back ((above[first] - above[end]) / static_cast<double> (end - first));
    }

    return result;
}

/** How far the power lies below its mean over the octave around it, on average along a logarithmic axis. */
double meanDipDb (const std::vector<double>& power, std::size_t first, std::size_t last)
{
    std::vector<double> samples;
    double sum = 0;

    for (auto k = first; k <= last; k += 1 + k / 70)
        samples.push_back (power[k] * frequencyOf (k));

    for (std::size_t i = 0; i < samples.size(); ++i)
    {
        const auto reach = std::min ({ std::size_t { 24 }, i, samples.size() - 1 - i });
        const auto around = std::span (samples).subspan (i - reach, 2 * reach + 1);
        sum += 10
               * std::log10 (std::reduce (around.begin(), around.end()) / static_cast<double> (around.size())
                             / samples[i]);
    }

    return sum / static_cast<double> (samples.size());
}

double meanPinkPower (const std::vector<double>& power, std::size_t first, std::size_t last)
{
    double sum = 0;

    for (auto k = first; k <= last; ++k)
        sum += power[k] * frequencyOf (k);

    return sum / static_cast<double> (last + 1 - first);
}
} // namespace

// Within its band a sweep may fall toward the top by 6 dB an octave, and toward the bottom by 3 dB. Its edges are the
// outermost bins that keep up with that.
SweptBand::SweptBand (const std::vector<double>& unsmoothed, double rate)
    : hertzPerBin (rate / 2 / static_cast<double> (unsmoothed.size()))
{
    const auto power = smoothed (unsmoothed);
    const auto strongest = std::max_element (power.begin(), power.end());
    low.inside = high.inside = static_cast<std::size_t> (strongest - power.begin());
    double upward = 0, downward = 0;

    for (auto k = high.inside; k < power.size(); ++k)
    {
        const auto tilted = power[k] * frequencyOf (k) * frequencyOf (k);
        upward = std::max (upward, tilted);
        high.inside = tilted >= 0.7 * upward && power[k] > 1e-5 * *strongest ? k : high.inside;
    }

    for (auto k = low.inside + 1; k-- > 0 && frequencyOf (k) * hertzPerBin > 3;)
    {
        downward = std::max (downward, power[k] / frequencyOf (k));
        low.inside = power[k] / frequencyOf (k) >= 0.7 * downward && power[k] > 1e-2 * *strongest ? k : low.inside;
    }

    for (auto k = low.inside; k > 0 && power[k] > 0.1 * power[low.inside]; --k)
        low.width += 1;

    for (auto k = high.inside; k + 1 < power.size() && power[k] > 0.1 * power[high.inside]; ++k)
        high.width += 1;

    low.pinkPower = meanPinkPower (power, low.inside, std::min (high.inside, low.inside * 7 / 5));
    high.pinkPower = meanPinkPower (power, std::max (low.inside, high.inside * 10 / 11), high.inside);

    // A single note is found as a band of next to no width.
    isRagged = high.inside < low.inside * 5 / 4 || meanDipDb (power, low.inside, high.inside) > mostDipDb;
}

// It sets in gently, since a corner would ring.
double SweptBand::floorAt (std::size_t bin) const noexcept
{
    const auto fraction = [] (const Edge& edge, double beyond)
    { return halfCosine (std::max (0.0, beyond + 0.3 * edge.width) / (edge.width + 1)); };
    const auto at = frequencyOf (bin), lowest = frequencyOf (low.inside);

    return fraction (low, lowest - at) * low.pinkPower / std::max (at, lowest / 2)
           + fraction (high, at - frequencyOf (high.inside)) * high.pinkPower / at;
}
} // namespace faltung
