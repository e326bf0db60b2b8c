#include "Kernels/Shaping/Shaping.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Filters.h"
#include "Kernels/Shaping/MinimumPhase.h"
#include "Kernels/Shaping/Parts.h"
#include "Kernels/Shaping/Resample.h"
#include "Kernels/Shaping/Tone.h"

#include <algorithm>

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

} // namespace

Response pickChannels (const Response& source, const std::vector<std::size_t>& channels, std::string_view flag)
{
    if (channels.empty())
        return source.copy (Response::ringingFrames);

    requireWithinLimits (source.name, static_cast<double> (source.frames()), static_cast<double> (channels.size()));
    Response picked { {}, source.rate, source.name, source.isCoefficients };

    for (const auto channel : channels)
    {
        if (channel > source.channels.size())
            throw Error ("{}: {} asks for channel {}, but it has {}", source.name, flag, channel,
                         counted (source.channels.size(), "channel"));

        picked.channels.push_back (padded (0, source.channels[channel - 1], Response::ringingFrames));
        picked.channels.back().resize (source.frames());
    }

    return picked;
}

double shapedLength (const Response& response, const Settings& settings)
{
    const auto [first, last] = cutExtent (response, settings);
    auto length = resampledLength (static_cast<double> (last - first), 1, settings.stretch.share());

    if (settings.smoothTone.isSet())
        length = std::max (length, smoothedLength (response.rate, settings.smoothTone.value));

    return length + (settings.flatten.value > 0 ? flatteningLength (response.rate) : 0)
           + filtersRingFrames (response, settings);
}

bool changesDecay (const Settings& settings)
{
    return settings.decay.share() < 1 || (settings.decay.share() > 1 && ! settings.room.isSet());
}

void shapeTime (Response& response, const Settings& settings)
{
    cut (response, settings);
    stretch (response, settings.stretch.share());

    // Reversal does not change the magnitude, which is all that minimum phase keeps.
    if (settings.minPhase)
        makeMinimumPhase (response);
}

void shapeDecay (Response& response, const Settings& settings, const Reverberation& measured, KeptOctaves* kept)
{
    if (changesDecay (settings))
        scaleDecay (response, measured, settings.decay.share());

    if (changesBandDecays (settings))
        scaleBandDecays (response, settings, kept);
}

// The parts are told apart while the response still runs forward.
void shapeEnvelopeAndTone (Response& response, const Settings& settings)
{
    balanceParts (response, settings);

    if (settings.reverse && ! settings.minPhase)
        reverse (response);

    fadeIn (response, settings.fadeIn.frames (response.rate));

    if (settings.smoothTone.isSet())
        smoothTone (response, settings.smoothTone.value);

    if (settings.flatten.value > 0 && response.peak() > 0)
        flatten (response, settings.flatten.share());
}
} // namespace faltung
