#include "Kernels/RoutePlan.h"

#include "Engine/faltung/Kernel.h"
#include "Kernels/Routing/UpDownmix.h"
#include "Kernels/Shaping/Equalizer.h"

namespace faltung
{
namespace
{
Route routePicked (const IrFormat& ir, const std::vector<std::size_t>& picked, std::string_view setting,
                   Routing routing, const Buses& buses, Warnings& warnings)
{
    ChannelMatrix picker;

    for (const auto channel : picked)
    {
        if (channel > ir.channels)
            throw Error ("{}: `{}` asks for channel {}, but it has {}", ir.name, setting, channel,
                         counted (ir.channels, "channel"));

        picker.addOutput (channel - 1);
    }

    auto route = routeIr (ir.picking (picked), routing, buses, warnings);
    route.decoder = picked.empty() ? route.decoder : picker.then (route.decoder);
    return route;
}

/** One routing setting serves two IRs, so this finds what it means for `ir`. If it names the format of the other IR,
    then `ir` goes by its own header, or by its channel count.
*/
Routing routingBeside (const IrFormat& ir, const IrFormat& other, Routing routing, const ChannelLayout& input)
{
    if (! isRoutingFor (routing, other))
        return routing;

    if (namesFormat (routing) && ir.isBFormat() && ! other.isBFormat() && ! input.isWide()
        && isRoutingFor (Routing::bFormat, ir))
        return Routing::bFormat;

    return isRoutingFor (routing, ir) ? routing : Routing::automatic;
}

/** Beside a model on ambisonic audio, the routing setting describes the audio and not the second IR. */
Routing routingBesideModel (const IrFormat& ir, Routing routing, const ChannelLayout& input)
{
    const auto mayDescribeAudio = isAmbisonicCount (input.channels) && routing != Routing::hesuvi;
    const auto namesAmbisonics = routing == Routing::ambix || routing == Routing::bFormat;

    if (isRoutingFor (routing, ir))
        return namesAmbisonics ? Routing::automatic : routing;

    return mayDescribeAudio || ! namesFormat (routing) ? Routing::automatic : routing;
}

void combine (RoutePlan& plan, const IrFormat& first, const IrFormat& second, bool isSeries, const ChannelLayout& input)
{
    const auto &one = plan.first.wiring, &other = plan.second.wiring;

    if (! isSeries && one.outputs != other.outputs && std::min (one.outputs, other.outputs) > 1)
        throw Error ("{} makes {} and {} makes {}, so they cannot be blended; pick channels with `ir-channels` or "
                     "`second-channels`",
                     first.name, counted (one.outputs, "output"), second.name, other.outputs);

    plan.wiring = isSeries ? wiringOfSeries (one, other) : wiringOfBlend (one, other);

    if (plan.wiring.paths() == 0)
        throw Error ("{} feeds no input that {} uses, so in series they are silent; blend them instead", first.name,
                     second.name)
            .withFallback ({ "series", "false" });

    const auto statesLayout =
        other.outputs == one.outputs && plan.second.output != layoutOfOutputs (other.outputs, input);

    if (isSeries || other.outputs > one.outputs || statesLayout)
        plan.output = plan.second.output;
}

/** A kernel with fewer outputs than the host's bus takes the first channels, and stereo folds down to mono. */
void requireFit (const RoutePlan& plan, const std::string& name, const ChannelLayout& input, const ChannelLayout& bus)
{
    const auto& made = plan.output;

    if (made.isWide() && made.channels > bus.channels && made.channels != input.channels)
        throw Error (
            "{} makes {} channels, and the output has {}; change the `routing`, the file, or the track's channels",
            name, made.channels, bus.channels);

    if (made.isWide() && made.channels < bus.channels && ! made.isAssumed && bus.channelMask != 0
        && ! bus.beginsWith (made))
        throw Error ("{} is for other speakers than the first of {}; change the file, or the track's channels", name,
                     bus.name());
}

/** An equalizer that treats its channels differently needs a copy of a shared IR for each. */
void giveEachOutputItsOwn (Route& route)
{
    if (route.wiring.kind != Wiring::Kind::shared)
        return;

    ChannelMatrix copies;

    while (copies.outputs < route.wiring.outputs)
        copies.addOutput (0);

    route.decoder = route.decoder.then (copies);
    route.wiring.kind = Wiring::Kind::parallel;
}

RoutePlan plan (const Settings& settings, const Sources& sources, const Buses& buses)
{
    RoutePlan result;
    const auto ownRoute = sources.first->ownRoute (settings, buses, result.warnings);
    const auto first = sources.first->format.picking (settings.irChannels);
    const auto second = sources.second ? sources.second->format.picking (settings.secondChannels) : IrFormat {};
    const auto routing =
        sources.second ? routingBeside (first, second, settings.routing, buses.input) : settings.routing;

    const auto whole = ownRoute ? IrFormat { first.name, ownRoute->decoder.inputs() } : sources.first->format;

    result.first = ownRoute && settings.irChannels.empty()
                       ? *ownRoute
                       : routePicked (whole, settings.irChannels, "ir-channels", routing, buses, result.warnings);
    result.first.model = ownRoute ? ownRoute->model : ModelPaths {};
    const auto eqOutputs = sources.eq ? sources.eq->leastOutputs() : 1;

    if (eqOutputs > 1)
        giveEachOutputItsOwn (result.first);

    result.wiring = result.first.wiring;
    result.output = result.first.output;

    if (sources.second)
    {
        const auto input = settings.series ? result.output : buses.input;
        const auto itsRouting = ownRoute ? routingBesideModel (second, settings.routing, buses.input)
                                         : routingBeside (second, first, settings.routing, input);
        result.second = routePicked (sources.second->format, settings.secondChannels, "second-channels", itsRouting,
                                     { input, buses.output }, result.warnings);
        combine (result, first, second, settings.series, buses.input);
    }

    if (eqOutputs > result.wiring.outputs)
        throw Error ("{} has separate settings for {} channels, and the output has {}; give it such audio, or remove "
                     "its Channel lines",
                     sources.eq->name, eqOutputs, result.wiring.outputs);

    if (buses.output)
        requireFit (result, first.name, buses.input, *buses.output);

    if (const auto output = buses.output.value_or (result.output); canUpDownmix (buses.input, output))
        result.dry = upDownmix (buses.input, output);

    return result;
}
} // namespace

RoutePlan planRoutes (const Settings& settings, const Sources& sources, const Buses& buses)
{
    if (buses.input.channels > Kernel::maxChannels)
        throw Error ("{} channels are past the limit of 64 channels; split the file", buses.input.channels);

    try
    {
        return plan (settings, sources, buses);
    }
    catch (const Error& problem)
    {
        if (problem.fallback || settings.routing == Routing::automatic)
            throw;

        throw problem.withFallback ({ "routing", "auto" });
    }
}
} // namespace faltung
