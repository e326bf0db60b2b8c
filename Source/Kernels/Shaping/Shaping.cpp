#include "Kernels/Shaping/Shaping.h"

#include "Fft/Checkpoint.h"
#include "Kernels/Measuring/Decay.h"
#include "Kernels/Shaping/Biquad.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/MinimumPhase.h"
#include "Kernels/Shaping/Resample.h"
#include "Settings/Error.h"

#include <algorithm>
#include <numbers>

namespace faltung
{
namespace
{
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
        response.scaleFrame (n, halfCosine (static_cast<double> (n) / frames));
}

void scaleDecay (Response& response, const Reverberation& measured, double factor)
{
    if (measured.seconds <= 0)
        return;

    // A longer decay stops gaining where the response sinks into its noise, or the noise would swell.
    const auto perFrame = std::exp (3 * std::numbers::ln10 * (1 - 1 / factor) / (measured.seconds * response.rate));
    const auto most = std::min (1e6, std::max (1.0, std::pow (perFrame, measured.secondsAboveNoise * response.rate)));
    double gain = 1;

    for (auto n = Landmarks (response).arrival; n < response.frames(); ++n)
    {
        response.scaleFrame (n, gain);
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
    biquad.apply (response);
    response.resize (std::max (frames, response.extentAbove (1e-10 * response.peak()).second));
}
} // namespace

Response pickChannels (const Response& source, const std::vector<std::size_t>& channels)
{
    constexpr std::size_t spareFrames = 4096; // a high cut's ringing then needs no further copy

    if (channels.empty())
        return source.copy (spareFrames);

    requireWithinLimits (source.name, static_cast<double> (source.frames()), static_cast<double> (channels.size()));
    Response picked { {}, source.rate, source.name, source.isCoefficients };

    for (const auto channel : channels)
    {
        if (channel > source.channels.size())
            throw Error ("{}: --ir-channels asks for channel {}, but it has {}", source.name, channel,
                         counted (source.channels.size(), "channel"));

        picked.channels.push_back (padded (0, source.channels[channel - 1], spareFrames));
        picked.channels.back().resize (source.frames());
    }

    return picked;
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
    const DecayCurve curve (response, settings.room.isSet() ? DecaySpan::whole (response) : DecaySpan::find (response));
    const auto seconds = curve.reverberationTime();
    const auto factor = settings.stretch.share();
    return { factor * (seconds ? *seconds : curve.roughReverberationTime()),
             factor * static_cast<double> (curve.frames()) / response.rate, ! seconds };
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
