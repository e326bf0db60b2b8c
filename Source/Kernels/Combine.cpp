#include "Kernels/Combine.h"

#include "Base/Checkpoint.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Routing/WideRoom.h"
#include "Kernels/Shaping/ExtendTail.h"
#include "Kernels/Shaping/LineUp.h"
#include "Kernels/Shaping/Resample.h"
#include "Kernels/Shaping/Shaping.h"

namespace faltung
{
namespace
{
/** Repeats its channels, and adds silent ones, to fit a wider wiring. */
void rewire (ImpulseResponse& ir, const Wiring& from, const Wiring& to)
{
    if (from.kind == to.kind && from.outputs == to.outputs && from.list == to.list)
        return;

    requireWithinLimits (ir.name, static_cast<double> (ir.frames()), static_cast<double> (to.paths()));
    std::vector<Taps> channels;

    for (const auto [input, output] : to.channels())
    {
        const auto channel = from.channel (input, output);
        channels.push_back (channel ? padded (0, ir.channels[*channel], 0) : zeros<double> (ir.frames()));
    }

    ir.channels = std::move (channels);
}

void putInSeries (WiredSources& sources, const Wiring& secondWiring)
{
    auto& [first, second, firstWiring, warnings] = sources;
    const auto wiring = wiringOfSeries (firstWiring, secondWiring);
    const auto frames = first.frames() + second.frames() - 1;
    ImpulseResponse both {
        {}, first.rate, first.name + " and " + second.name, first.isCoefficients && second.isCoefficients
    };

    if (wiring.paths() == 0)
        throw Error ("{} feeds no input that {} uses, so in series they are silent; blend them instead", first.name,
                     second.name);

    requireWithinLimits (both.name, static_cast<double> (frames), static_cast<double> (wiring.paths()));

    for (const auto [input, output] : wiring.channels())
    {
        auto& taps = both.channels.emplace_back (zeros<double> (frames));

        for (std::size_t between = 0; between < firstWiring.outputs; ++between)
        {
            const auto in = firstWiring.channel (input, between), out = secondWiring.channel (between, output);

            if (out && (in || (input == between && input == firstWiring.dryChannel)))
            {
                const auto way = in ? convolve (first.channels[*in], second.channels[*out]) : second.channels[*out];
                std::transform (way.begin(), way.end(), taps.begin(), taps.begin(), std::plus());
            }
        }
    }

    first = std::move (both);
    second = {};
    firstWiring = wiring;
}

void makeAlike (WiredSources& sources, const Wiring& secondWiring, const Settings& settings, double audioRate)
{
    auto& [first, second, firstWiring, warnings] = sources;

    if (firstWiring.outputs != secondWiring.outputs && std::min (firstWiring.outputs, secondWiring.outputs) > 1)
        throw Error ("{} makes {} and {} makes {}, so they cannot be blended; pick channels with `ir-channels` or "
                     "`second-channels`",
                     first.name, counted (firstWiring.outputs, "output"), second.name, secondWiring.outputs);

    const auto wiring = wiringOfBlend (firstWiring, secondWiring);
    rewire (first, firstWiring, wiring);
    rewire (second, secondWiring, wiring);
    firstWiring = wiring;

    // The room was made with its longer decay, and the second has to follow.
    if (settings.room.isSet() && settings.decay.ratio() > 1)
        scaleDecay (second, measureReverberation (second, false, 1), settings.decay.ratio());

    if (settings.lineUp)
        lineUp (second, first);

    const auto level = std::sqrt (pinkPowerGain (second, audioRate / 2));

    if (! (level > 1e-9 * second.peak()))
        throw Error ("{}: it is silent in the audible band, so it cannot be brought to the loudness of {}; use "
                     "`series`, or another file",
                     second.name, first.name);

    second.scale (std::sqrt (pinkPowerGain (first, audioRate / 2)) / level);
    const auto frames = std::max (first.frames(), second.frames());
    first.resize (frames);
    second.resize (frames);
}
} // namespace

double rateOf (const ImpulseResponse& ir, const Settings& settings, double otherwise)
{
    return ir.rate > 0 ? ir.rate : (settings.irRate.isSet() ? settings.irRate.value : otherwise);
}

WiredSources wireSources (const ImpulseResponse& first, const ImpulseResponse* second, const Settings& settings,
                          double audioRate, const Buses& buses)
{
    const auto take =
        [&] (const ImpulseResponse& source, const std::vector<std::size_t>& channels, std::string_view flag)
    {
        auto ir = pickChannels (source, channels, flag);
        ir.rate = rateOf (ir, settings, audioRate);
        requireSound (ir, "the IR is silent");
        return ir;
    };

    // Beside a second, --routing may be meant for only one of the two.
    const auto isWideRoom = needsWideRoom (settings, buses);
    const auto fitsEither =
        second != nullptr
        && (isRoutingFor (settings.routing, first, settings.irChannels.size())
            || isRoutingFor (settings.routing, *second, settings.secondChannels.size())
            || (isWideRoom && isAmbisonicCount (buses.input.channels) && settings.routing != Routing::hesuvi));
    WiredSources sources { take (first, settings.irChannels, "`ir-channels`") };

    const auto routeOne = [&] (ImpulseResponse& ir, const Buses& itsBuses)
    {
        const auto isForOther =
            fitsEither
            && (! isRoutingFor (settings.routing, ir)
                || (isWideRoom && (settings.routing == Routing::ambix || settings.routing == Routing::bFormat)));
        return route (ir, isForOther ? Routing::automatic : settings.routing, itsBuses, sources.warnings);
    };

    sources.wiring =
        isWideRoom ? widenRoom (sources.first, settings, buses, sources.warnings) : routeOne (sources.first, buses);

    if (settings.extendTail && ! settings.room.isSet())
        extendTail (sources.first);

    if (second == nullptr)
        return sources;

    auto& other = sources.second = take (*second, settings.secondChannels, "`second-channels`");
    const auto itsWiring = routeOne (other, settings.series && sources.wiring.outputs != buses.input.channels
                                                ? Buses (sources.wiring.outputs, buses.output)
                                                : buses);
    const auto rate = sources.first.rate;

    if (settings.extendTail)
        extendTail (other);

    if (rate < 40000 && rate < std::min (other.rate, audioRate) && ! settings.series)
        sources.warnings.add ("{}: it is blended at the {} Hz of {}, and loses its top; make it the first IR",
                              other.name, rate, first.name);

    requireWithinLimits (fmt::format ("{} at {} Hz", other.name, rate),
                         resampledLength (static_cast<double> (other.frames()), other.rate, rate),
                         static_cast<double> (other.channels.size()));
    resampleInTime (other, rate);

    if (settings.series)
        putInSeries (sources, itsWiring);
    else
        makeAlike (sources, itsWiring, settings, audioRate);

    return sources;
}

void blend (ImpulseResponse& first, const ImpulseResponse& second, double fraction)
{
    for (std::size_t c = 0; c < second.channels.size(); ++c)
    {
        auto* taps = first.channels[c].data();
        const auto* others = second.channels[c].data();
        forEachIndex (first.frames(),
                      [=] (std::size_t n) { taps[n] = (1 - fraction) * taps[n] + fraction * others[n]; });
    }
}
} // namespace faltung
