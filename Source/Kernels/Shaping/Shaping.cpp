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
void stretch (ImpulseResponse& ir, double factor)
{
    const auto rate = ir.rate;
    resample (ir, rate * factor);
    ir.rate = rate;
}

void reverse (ImpulseResponse& ir)
{
    for (auto& taps : ir.channels)
        std::reverse (taps.begin(), taps.end());
}

void fadeIn (ImpulseResponse& ir, double frames)
{
    for (std::size_t n = 0; n < ir.frames() && static_cast<double> (n) < frames; ++n)
        ir.scaleFrame (n, halfCosine (static_cast<double> (n) / frames));
}

} // namespace

ImpulseResponse pickChannels (const ImpulseResponse& source, const std::vector<std::size_t>& channels,
                              std::string_view flag)
{
    if (channels.empty())
        return source.copy (ImpulseResponse::ringingFrames);

    requireWithinLimits (source.name, static_cast<double> (source.frames()), static_cast<double> (channels.size()));
    ImpulseResponse picked { {}, source.rate, source.name, source.isCoefficients };

    for (const auto channel : channels)
    {
        if (channel > source.channels.size())
            throw Error ("{}: {} asks for channel {}, but it has {}", source.name, flag, channel,
                         counted (source.channels.size(), "channel"));

        picked.channels.push_back (padded (0, source.channels[channel - 1], ImpulseResponse::ringingFrames));
        picked.channels.back().resize (source.frames());
    }

    return picked;
}

double shapedLength (const ImpulseResponse& ir, const Settings& settings)
{
    const auto [first, last] = cutExtent (ir, settings);
    auto length = resampledLength (static_cast<double> (last - first), 1, settings.stretch.ratio());

    if (settings.smoothTone.isSet())
        length = std::max (length, smoothedLength (ir.rate, settings.smoothTone.value));

    return length + (settings.flatten.value > 0 ? flatteningLength (ir.rate) : 0) + filtersRingFrames (ir, settings);
}

bool changesDecay (const Settings& settings)
{
    return settings.decay.ratio() < 1 || (settings.decay.ratio() > 1 && ! settings.room.isSet());
}

void shapeTime (ImpulseResponse& ir, const Settings& settings)
{
    cut (ir, settings);
    stretch (ir, settings.stretch.ratio());

    // Reversal does not change the magnitude, which is all that minimum phase keeps.
    if (settings.minPhase)
        makeMinimumPhase (ir);
}

void shapeDecay (ImpulseResponse& ir, const Settings& settings, const Reverberation& measured, KeptOctaves* kept)
{
    if (changesDecay (settings))
        scaleDecay (ir, measured, settings.decay.ratio());

    if (changesBandDecays (settings))
        scaleBandDecays (ir, settings, kept);
}

// The parts are told apart while the IR still runs forward.
void shapeEnvelopeAndTone (ImpulseResponse& ir, const Settings& settings)
{
    balanceParts (ir, settings);

    if (settings.reverse && ! settings.minPhase)
        reverse (ir);

    fadeIn (ir, settings.fadeIn.frames (ir.rate));

    if (settings.smoothTone.isSet())
        smoothTone (ir, settings.smoothTone.value);

    if (settings.flatten.value > 0 && ir.peak() > 0)
        flatten (ir, settings.flatten.ratio());
}
} // namespace faltung
