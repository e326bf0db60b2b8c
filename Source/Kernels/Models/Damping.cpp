#include "Kernels/Models/Damping.h"

#include "Base/Checkpoint.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace faltung
{
namespace
{
/** At every usual rate this is a whole number of frames, so the windows lie at the same times. */
constexpr double hopSeconds = 0.01;

constexpr std::size_t evenedOctaves = 4;

/** The models are fitted up to here, and treat all that is higher alike. */
constexpr double highestHz = 24000;
} // namespace

DampingFilter::DampingFilter (double rate, const std::function<Band (double)>& bandAt)
    : sampleRate (rate), hop (static_cast<std::size_t> (std::max (1.0, std::round (hopSeconds * rate)))),
      transform (2 * hop)
{
    // The window is applied twice, so its squares add up to 1.
    for (std::size_t n = 0; n < 2 * hop; ++n)
        window.push_back (std::sin (std::numbers::pi * static_cast<double> (n) / static_cast<double> (2 * hop)));

    for (std::size_t k = 0; k < transform.bins(); ++k)
    {
        const auto hertz = transform.hertz (k, rate);
        const auto band = bandAt (std::min (hertz, highestHz));
        startGain.push_back (band.gain);
        gainPerHop.push_back (std::exp (-nepersPerRt60 * band.extraRate * static_cast<double> (hop) / rate));

        // The top of the band is left out, since the pulses fall off there.
        if (hertz < 250 << evenedOctaves && hertz < 0.4 * rate)
            octave.push_back (std::max (0.0, std::log2 (hertz / 250)));
    }
}

void DampingFilter::evenOut (Spectrum& spectrum, double expectedPower) const
{
    std::array<double, evenedOctaves + 1> power {}, weight {}, correction {};

    for (std::size_t k = 0; k < octave.size(); ++k)
    {
        const auto below = static_cast<std::size_t> (static_cast<int> (octave[k]));
        const auto part = octave[k] - static_cast<double> (below), own = std::norm (spectrum[k]);
        power[below] += (1 - part) * own;
        power[below + 1] += part * own;
        weight[below] += 1 - part;
        weight[below + 1] += part;
    }

    for (std::size_t band = 0; band <= evenedOctaves; ++band)
        correction[band] = band < evenedOctaves && power[band] > 0
                               ? std::clamp (std::sqrt (expectedPower * weight[band] / power[band]), 0.5, 2.0)
                               : 1;

    for (std::size_t k = 0; k < octave.size(); ++k)
    {
        const auto below = static_cast<std::size_t> (static_cast<int> (octave[k]));
        spectrum[k] *=
            correction[below] + (correction[below + 1] - correction[below]) * (octave[k] - static_cast<double> (below));
    }
}

// Window i is centered on frame i * hop. `pending` holds the second half of the last one until the next is added.
void DampingFilter::run (Taps& taps, double expectedPower)
{
    Taps piece (2 * hop), pending (hop);
    auto gain = startGain;

    for (std::size_t center = 0; center < taps.size() + hop; center += hop)
    {
        const auto first = center == 0 ? hop : 0, end = std::min (2 * hop, taps.size() + hop - center);
        std::fill (piece.begin(), piece.end(), 0);

        for (auto n = first; n < end; ++n)
            piece[n] = window[n] * taps[center + n - hop];

        auto spectrum = transform.analyze (piece);

        if (expectedPower > 0 && center > 0)
            evenOut (spectrum, expectedPower);

        for (std::size_t k = 0; k < spectrum.size(); ++k)
        {
            spectrum[k] *= gain[k];
            gain[k] = gain[k] > 1e-20 ? gain[k] * gainPerHop[k] : 0;
        }

        const auto filtered = transform.synthesize (spectrum);

        for (auto n = first; n < std::min (hop, end); ++n)
            taps[center + n - hop] = pending[n] + window[n] * filtered[n];

        for (std::size_t n = 0; n < hop; ++n)
            pending[n] = window[hop + n] * filtered[hop + n];
    }
}

void applyDecay (Taps& taps, double gain, double rt60Frames)
{
    // A block of factors spares each frame the wait for the last one's product.
    constexpr std::size_t block = 256;
    std::array<double, block> factors {};

    for (std::size_t n = 0; n < block; ++n)
        factors[n] = std::exp (-nepersPerRt60 * static_cast<double> (n) / rt60Frames);

    inPieces (
        taps.size(),
        [&] (std::size_t first, std::size_t last)
        {
            const auto start = gain * std::exp (-nepersPerRt60 * static_cast<double> (first) / rt60Frames);

            for (auto n = first; n < last; ++n)
                taps[n] *= start * factors[n - first];
        },
        block);

    for (std::size_t n = 0, fade = taps.size() / 20; n < fade; ++n)
        taps[taps.size() - 1 - n] *= static_cast<double> (n) / static_cast<double> (fade);
}
} // namespace faltung
