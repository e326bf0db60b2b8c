#include "Kernels/Shaping/Tone.h"

#include "Base/Checkpoint.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Shaping/MinimumPhase.h"

#include <bit>
#include <cmath>
#include <numbers>

namespace faltung
{
namespace
{
constexpr double flatteningOctaves = 1.0 / 3, mostBoostDb = 12, lowestHz = 5;

/** The bins have to be narrower than the Gaussian is in the bass. */
std::size_t samplesFor (double seconds, double rate)
{
    return std::bit_ceil (static_cast<std::size_t> (std::clamp (seconds * rate, 1024.0, 0x1p21)));
}

std::size_t samplesForSmoothing (double rate, double octaves)
{
    return samplesFor (std::max (octaves < 1 ? 1.2 : 0.6, 0.2 / octaves), rate);
}

std::size_t samplesForFlattening (double rate)
{
    return samplesFor (1.0 / 3, rate);
}

/** The smoothed power of each bin. It is computed on a logarithmic grid that runs down from Nyquist, and is mirrored at
    both ends.
*/
std::vector<double> toneOf (const std::vector<double>& power, double rate, double octaves)
{
    constexpr std::ptrdiff_t sigma = 12, radius = 4 * sigma;
    const auto cellOctaves = octaves / (2 * std::sqrt (2 * std::numbers::ln2)) / sigma;
    const auto bins = static_cast<double> (power.size());
    const auto count = std::max (radius, static_cast<std::ptrdiff_t> (std::log2 (rate / 2 / lowestHz) / cellOctaves));
    const auto edge = [&] (std::ptrdiff_t cell)
    { return bins * std::exp2 (-cellOctaves * static_cast<double> (cell)); };
    std::vector<double> grid, weights, levels;

    for (std::ptrdiff_t cell = 0; cell < count; ++cell)
        grid.push_back (meanPinkPower (power, edge (cell + 1), edge (cell)));

    for (auto i = -radius; i <= radius; ++i)
        weights.push_back (std::exp (-0.5 * static_cast<double> (i * i) / (sigma * sigma))
                           / (sigma * std::sqrt (2 * std::numbers::pi)));

    for (std::ptrdiff_t cell = 0; cell < count; ++cell)
    {
        double sum = 1e-300;

        for (auto at = cell - radius; at <= cell + radius; ++at)
            sum += weights[static_cast<std::size_t> (at - cell + radius)]
                   * grid[static_cast<std::size_t> (at < 0 ? -1 - at : std::min (at, 2 * count - 1 - at))];

        levels.push_back (std::log (sum));
    }

    auto tone = zeros<double> (power.size());

    forEachIndex (tone.size(),
                  [&] (std::size_t k)
                  {
                      const auto place =
                          std::clamp (std::log2 (bins / (static_cast<double> (k) + 0.5)) / cellOctaves - 0.5, 0.0,
                                      static_cast<double> (count) - 1.000001);
                      const auto cell = static_cast<std::size_t> (place);
                      tone[k] =
                          std::exp (std::lerp (levels[cell], levels[cell + 1], place - static_cast<double> (cell)));
                  });

    return tone;
}

/** The shortest minimum-phase filter that has this power spectrum to 0.1 dB, from 20 Hz up and down to 100 dB below its
    highest point.
*/
Taps filterWith (const std::vector<double>& power, RealSpectrum& transform, double rate)
{
    auto magnitudes = zeros<std::complex<double>> (power.size());
    forEachIndex (power.size(), [&] (std::size_t k) { magnitudes[k] = std::sqrt (power[k]); });

    const auto whole = transform.synthesize (withMinimumPhase (transform, std::move (magnitudes)));
    const auto slack = 1e-10 * *std::max_element (power.begin(), power.end());
    const auto audible =
        std::min (static_cast<std::size_t> (40 / rate * static_cast<double> (power.size())), power.size());

    for (auto frames = transform.bins() / 16;; frames *= 2)
    {
        ImpulseResponse filter { { Taps (whole.data(), whole.data() + frames) } };
        fadeOut (filter, frames / 2);

        if (frames == transform.bins())
            return std::move (filter.channels.front());

        const auto actual = transform.power (filter.channels.front());

        if (std::equal (actual.data() + audible, actual.data() + actual.size(), power.data() + audible,
                        [slack] (double is, double wanted)
                        { return std::abs (is - wanted) <= 0.023 * wanted + slack; }))
            return std::move (filter.channels.front());
    }
}
} // namespace

double smoothedLength (double rate, double octaves)
{
    return static_cast<double> (samplesForSmoothing (rate, octaves)) / 2;
}

double flatteningLength (double rate)
{
    return static_cast<double> (samplesForFlattening (rate)) / 2;
}

void smoothTone (ImpulseResponse& ir, double octaves)
{
    RealSpectrum transform (samplesForSmoothing (ir.rate, octaves));
    std::size_t frames = 1;

    for (auto& taps : ir.channels)
    {
        taps = largestTap (taps) > 0
                   ? filterWith (toneOf (transform.power (taps), ir.rate, octaves), transform, ir.rate)
                   : Taps {};
        frames = std::max (frames, taps.size());
    }

    ir.resize (frames);
}

void flatten (ImpulseResponse& ir, double fraction)
{
    RealSpectrum transform (samplesForFlattening (ir.rate));
    std::vector<double> power (transform.bins());

    for (const auto& taps : ir.channels)
    {
        const auto own = transform.power (taps);
        std::transform (own.begin(), own.end(), power.begin(), power.begin(), std::plus());
    }

    const auto level = meanAudiblePower (power, ir.rate, ir.rate / 2);
    const auto most = std::pow (10.0, (mostBoostDb - 0.1) / 10); // the filter may be off by that much
    auto gains = toneOf (power, ir.rate, flatteningOctaves);

    for (auto& gain : gains)
        gain = std::min (most, std::pow (level / gain, fraction));

    const auto filter = filterWith (gains, transform, ir.rate);

    for (auto& taps : ir.channels)
        taps = convolve (taps, filter);
}
} // namespace faltung
