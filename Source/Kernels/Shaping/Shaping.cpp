#include "Kernels/Shaping/Shaping.h"

#include "Fft/Checkpoint.h"
#include "Kernels/Measuring/Decay.h"
#include "Kernels/Shaping/Biquad.h"
#include "Kernels/Shaping/MinimumPhase.h"
#include "Kernels/Shaping/Resample.h"
#include "Settings/Error.h"

#include <algorithm>
#include <numbers>

namespace faltung
{
namespace
{
constexpr double silenceBelowPeak = 1e-4, cutFadeSeconds = 0.005;

/** Half a cosine, from 0 at 0 to 1 at 1. */
double fade (double position)
{
    return 0.5 - 0.5 * std::cos (std::numbers::pi * position);
}

void multiplyFrame (Response& response, std::size_t frame, double gain)
{
    if (frame % 65536 == 0)
        checkpoint();

    for (auto& taps : response.channels)
        taps[frame] *= gain;
}

void cut (Response& response, const Settings& settings)
{
    const auto [first, last] = cutExtent (response, settings);
    const auto uncutEnd = response.extentAbove (settings.trimSilence ? silenceBelowPeak * response.peak() : 0).second;

    response.resize (last);

    for (auto& taps : response.channels)
        taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (first));

    if (last >= uncutEnd)
        return;

    const auto frames = last - first;
    const auto fadeFrames = std::min (static_cast<std::size_t> (cutFadeSeconds * response.rate), frames / 4);

    for (std::size_t n = 1; n <= fadeFrames; ++n)
        multiplyFrame (response, frames - n, fade (static_cast<double> (n) / static_cast<double> (fadeFrames + 1)));
}

void stretch (Response& response, double factor)
{
    const auto rate = response.rate;
    resample (response, rate * factor);
    response.rate = rate;
}

void reverse (Response& response)
{
    for (auto& taps : response.channels)
        std::reverse (taps.begin(), taps.end());
}

void fadeIn (Response& response, double frames)
{
    for (std::size_t n = 0; n < response.frames() && static_cast<double> (n) < frames; ++n)
        multiplyFrame (response, n, fade (static_cast<double> (n) / frames));
}

void scaleDecay (Response& response, const Reverberation& measured, double factor)
{
    if (measured.seconds <= 0)
        return;

    // A longer decay stops gaining where the response sinks into its noise, or the noise would swell.
    const auto perFrame = std::exp (3 * std::numbers::ln10 * (1 - 1 / factor) / (measured.seconds * response.rate));
    const auto most = std::min (1e6, std::max (1.0, std::pow (perFrame, measured.secondsAboveNoise * response.rate)));
    double gain = 1;

    for (auto n = onsetOf (response); n < response.frames(); ++n)
    {
        multiplyFrame (response, n, gain);
        gain = gain < 1e-30 ? 0 : std::min (gain * perFrame, most);
    }
}

std::vector<Biquad> cutFilters (const Response& response, const Settings& settings)
{
    std::vector<Biquad> filters;
    const auto highest = 0.499 * response.rate;

    if (settings.lowCut.isSet() && settings.lowCut.value >= highest)
        throw Error ("{}: --low-cut {} leaves nothing of a response at {} Hz; lower it", response.name,
                     toText (settings.lowCut), response.rate);

    if (settings.lowCut.isSet())
        filters.push_back (Biquad::butterworthHighPass (settings.lowCut.value / response.rate));

    if (settings.highCut.isSet() && settings.highCut.value < highest)
        filters.push_back (Biquad::butterworthLowPass (settings.highCut.value / response.rate));

    return filters;
}

void filter (Response& response, const Biquad& biquad)
{
    const auto frames = response.frames();
    response.resize (frames + static_cast<std::size_t> (biquad.ringFrames()));

    for (auto& taps : response.channels)
        biquad.apply (taps);

    response.resize (std::max (frames, response.extentAbove (1e-10 * response.peak()).second));
}
} // namespace

Response pickChannels (const Response& source, const std::vector<std::size_t>& channels)
{
    if (channels.empty())
        return source.copy();

    requireWithinLimits (source.name, static_cast<double> (source.frames()), static_cast<double> (channels.size()));
    Response picked { {}, source.rate, source.name, source.isCoefficients };

    for (const auto channel : channels)
    {
        if (channel > source.channels.size())
            throw Error ("{}: --ir-channels asks for channel {}, but it has {}", source.name, channel,
                         counted (source.channels.size(), "channel"));

        picked.channels.push_back (padded (0, source.channels[channel - 1], 0));
    }

    return picked;
}

std::pair<std::size_t, std::size_t> cutExtent (const Response& response, const Settings& settings)
{
    auto [first, last] = settings.trimSilence ? response.extentAbove (silenceBelowPeak * response.peak())
                                              : std::pair<std::size_t, std::size_t> (0, response.frames());
    const auto start = settings.start.frames (response.rate);

    if (start >= static_cast<double> (last - first))
        throw Error ("{}: --start {} is past its end, at {:.4g} s; start earlier", response.name,
                     toText (settings.start), static_cast<double> (last - first) / response.rate);

    first += static_cast<std::size_t> (start);

    if (const auto length = std::max (1.0, settings.length.frames (response.rate));
        settings.length.isSet() && length < static_cast<double> (last - first))
        last = first + static_cast<std::size_t> (length);

    return { first, last };
}

double shapedLength (const Response& response, const Settings& settings)
{
    const auto [first, last] = cutExtent (response, settings);
    auto length = resampledLength (static_cast<double> (last - first), 1, settings.stretch.share());

    for (const auto& biquad : cutFilters (response, settings))
        length += biquad.ringFrames();

    return length;
}

bool changesDecay (const Settings& settings)
{
    return settings.decay.share() < 1 || (settings.decay.share() > 1 && ! settings.room.isSet());
}

Reverberation measureReverberation (const Response& response, const Settings& settings)
{
    // An exponential decay has its center of energy at 1 / 13.8 of its reverberation time.
    const DecayCurve curve (response, onsetOf (response));
    const auto factor = settings.stretch.share();
    return { factor * curve.reverberationTime().value_or (6 * std::numbers::ln10 * curve.centerTime()),
             factor * static_cast<double> (curve.frames()) / response.rate };
}

void shapeTime (Response& response, const Settings& settings)
{
    cut (response, settings);
    stretch (response, settings.stretch.share());

    // Reversal does not change the magnitude, which is all that minimum phase keeps.
    if (settings.minPhase)
        makeMinimumPhase (response);
}

void shapeEnvelopeAndTone (Response& response, const Settings& settings, const Reverberation& measured)
{
    // The decay is scaled while it still runs forward, so that it shortens a reversed swell too.
    if (changesDecay (settings))
        scaleDecay (response, measured, settings.decay.share());

    if (settings.reverse && ! settings.minPhase)
        reverse (response);

    fadeIn (response, settings.fadeIn.frames (response.rate));

    for (const auto& biquad : cutFilters (response, settings))
        filter (response, biquad);
}
} // namespace faltung
