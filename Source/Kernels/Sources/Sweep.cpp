#include "Kernels/Sources/Sweep.h"

#include "Engine/faltung/Convolve.h"
#include "Kernels/Shaping/MinimumPhase.h"
#include "Settings/Error.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace faltung
{
namespace
{
/** 40 dB below an exponential sweep's weakest band, its highest. Where the sweep is weaker still, there is only noise.
 */
double regularization (const RealSpectrum& transform, const Spectrum& sweep, double rate)
{
    double strongest = 0;

    for (std::size_t k = 0; k < sweep.size(); ++k)
        strongest = std::max (strongest, std::norm (sweep[k]) * transform.hertz (k, rate));

    return 1e-4 * strongest / (rate / 2);
}

void requireMatch (const Response& recording, const Response& sweep, std::size_t sweepFrames)
{
    if (sweepFrames == 0)
        throw Error ("{}: the sweep is silent; give the file that was played", sweep.name);

    if (recording.peak() == 0)
        throw Error ("{}: the recording is silent; check the input that it was made from", recording.name);

    if (recording.rate != sweep.rate)
        throw Error ("{} is at {} Hz but {} is at {} Hz; record at the sweep's rate", recording.name, recording.rate,
                     sweep.name, sweep.rate);

    if (recording.frames() < sweepFrames)
        throw Error ("{} is shorter than {}; record the whole sweep and the decay after it", recording.name,
                     sweep.name);
}
} // namespace

Response makeSweep (std::size_t frames, double fromHz, double toHz, double rate)
{
    const auto length = static_cast<double> (frames);
    const auto framesPerNeper = length / std::log (toHz / fromHz);
    const auto fadeInFrames = std::min (rate / fromHz, length / 50),
               fadeOutFrames = std::min (0.002 * rate, length / 200);
    const auto fade = [] (double position)
    { return position >= 1 ? 1 : 0.5 - 0.5 * std::cos (std::numbers::pi * position); };
    Taps taps (frames);

    for (std::size_t n = 0; n < frames; ++n)
    {
        const auto at = static_cast<double> (n);
        const auto phase = 2 * std::numbers::pi * fromHz / rate * framesPerNeper * std::expm1 (at / framesPerNeper);
        taps[n] = 0.5 * std::sin (phase) * fade (at / fadeInFrames) * fade ((length - at) / fadeOutFrames);
    }

    return { { std::move (taps) }, rate, "the sweep" };
}

// Dividing by the sweep limits the band without shifting the phase, so the result rings before tap 0, and cutting that
// off would bend the response of a system that starts at once. This is instead the regularized least-squares fit among
// responses that start at tap 0 (Wiener and Hopf): with |X|^2 + e = S conj(S) and S of minimum phase,
// H = [Y conj(X) / conj(S)]+ / S, where []+ keeps positive time.
Response deconvolve (const Response& recording, const Response& sweep, std::optional<std::size_t> frames)
{
    const auto sweepFrames = sweep.extentAbove (0).second;
    requireMatch (recording, sweep, sweepFrames);

    // A recording that stops with the sweep still holds the decay of all but the highest frequencies.
    const auto overhang = recording.frames() - sweepFrames;
    const auto length =
        frames.value_or (overhang > 1 ? overhang + 1 : std::min (sweepFrames, static_cast<std::size_t> (sweep.rate)));

    RealSpectrum transform (std::max (recording.frames(), length) + 2 * sweepFrames);
    auto whitened = transform.analyze (std::span (sweep.channels.front()).first (sweepFrames));
    const auto floor = regularization (transform, whitened, sweep.rate);
    Spectrum factor (whitened.size());

    for (std::size_t k = 0; k < factor.size(); ++k)
        factor[k] = std::sqrt (std::norm (whitened[k]) + floor);

    factor = withMinimumPhase (transform, std::move (factor));

    for (std::size_t k = 0; k < factor.size(); ++k)
    {
        factor[k] = std::conj (factor[k]) / std::norm (factor[k]);
        whitened[k] = std::conj (whitened[k] * factor[k]);
    }

    const auto filtered = [&] (const Taps& signal, const Spectrum& filter, std::size_t kept)
    {
        auto spectrum = transform.analyze (signal);
        std::transform (spectrum.begin(), spectrum.end(), filter.begin(), spectrum.begin(), std::multiplies());
        const auto result = transform.synthesize (spectrum);
        return Taps (result.data(), result.data() + kept);
    };

    Response response { {}, recording.rate, recording.name };

    for (const auto& channel : recording.channels)
        response.channels.push_back (filtered (filtered (channel, whitened, recording.frames()), factor, length));

    return response;
}

double explainedShare (const Response& recording, const Response& sweep, const Response& response)
{
    const auto energyOf = [] (const Taps& taps)
    { return std::inner_product (taps.begin(), taps.end(), taps.begin(), 0.0); };
    double explained = 0, all = 0;

    for (std::size_t c = 0; c < recording.channels.size(); ++c)
    {
        explained += energyOf (convolve (sweep.channels.front(), response.channels[c]));
        all += energyOf (recording.channels[c]);
    }

    return explained / all;
}
} // namespace faltung
