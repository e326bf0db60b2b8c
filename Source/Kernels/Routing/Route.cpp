#include "Kernels/Routing/Route.h"

#include "Engine/faltung/Kernel.h"
#include "Kernels/Routing/Decoders.h"

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
std::string nameOf (Routing routing)
{
    Settings settings;
    settings.routing = routing;
    return findSetting ("routing")->write (settings);
}

/** The routing that an IR of so many channels may be meant for, as the start of some advice. */
std::string suggestionFor (std::size_t channels)
{
    if (channels == 7 || channels == 14)
        return "if it is for headphones give `routing` hesuvi, and else ";

    return channels > 4 && isAmbisonicCount (channels) ? "if it is ambisonic give `routing` ambix, and else " : "";
}

/** Those of speakers up to 9.1.6, and of ambisonics. Seven is rather half of a HeSuVi file than 6.1. */
bool hasLayout (std::size_t outputs)
{
    constexpr std::array<std::size_t, 10> usual { 1, 2, 3, 4, 5, 6, 8, 10, 12, 24 };
    return std::count (usual.begin(), usual.end(), outputs) > 0 || isAmbisonicCount (outputs);
}

Wiring byCounts (const ImpulseResponse& ir, Routing routing, std::size_t inputs, Warnings& warnings)
{
    const auto channels = ir.channels.size();

    if (channels == 1 && routing != Routing::matrix)
        return { Wiring::Kind::shared, inputs, inputs, inputs == 1 ? "mono" : "mono response on each channel" };

    if (channels == inputs && routing != Routing::matrix)
        return { Wiring::Kind::parallel, inputs, inputs, inputs == 2 ? "parallel stereo" : "parallel" };

    if (channels % inputs != 0 || routing == Routing::parallel)
        throw RoutingError ("{} has {} and the input has {}, which {}; {}pick channels with `ir-channels`", ir.name,
                            counted (channels, "channel"), inputs,
                            routing == Routing::automatic ? "no routing fits" : "this routing does not fit",
                            suggestionFor (channels));

    const auto outputs = channels / inputs;

    if (outputs > Kernel::maxChannels)
        throw RoutingError ("{}: {} outputs are past the limit of 64 channels; pick channels with `ir-channels`",
                            ir.name, outputs);

    if (routing == Routing::automatic && ! hasLayout (outputs))
        warnings.add ("{}: its {} channels make {} outputs, which is no usual layout; {}keep them "
                      "with `routing` matrix, or pick some with `ir-channels`",
                      ir.name, channels, outputs, suggestionFor (channels));

    return Wiring::matrix (inputs, outputs);
}

Wiring asFilterSet (const ImpulseResponse& ir, Routing routing, std::size_t inputs, Warnings& warnings)
{
    const auto& set = *ir.filterSet;

    if (routing != Routing::automatic && routing != Routing::matrix)
        warnings.add ("{}: a filter set has a routing of its own, so `routing` does not apply", ir.name);

    if (set.inputs == 1 && set.outputs == 1)
        return byCounts (ir, Routing::automatic, inputs, warnings);

    if (set.inputs != inputs)
        throw RoutingError (
            "{} takes {} and the input has {}; give it such an input, or pick some of its paths with `ir-channels`",
            ir.name, counted (set.inputs, "channel"), inputs);

    Wiring wiring { Wiring::Kind::listed, inputs, set.outputs,
                    fmt::format ("filter set {}x{}, {}", inputs, set.outputs, counted (set.paths.size(), "path")),
                    set.paths };
    wiring.outputMask = set.outputMask;
    return wiring;
}
} // namespace

bool isRoutingFor (Routing routing, const ImpulseResponse& ir, std::size_t pickedChannels)
{
    const auto channels = pickedChannels > 0 ? pickedChannels : ir.channels.size();

    if (ir.filterSet && pickedChannels == 0)
        return routing == Routing::automatic || routing == Routing::matrix;

    switch (routing)
    {
        case Routing::trueStereo: return channels == 4;
        case Routing::bFormat: return channels == 4 || (ir.isBFormat && pickedChannels == 0 && channels >= 3);
        case Routing::ambix: return isAmbisonicCount (channels);
        case Routing::hesuvi: return channels == 7 || channels == 14;
        default: return true;
    }
}

Wiring route (ImpulseResponse& ir, Routing routing, const Buses& buses, Warnings& warnings)
{
    const auto inputs = buses.input.channels;
    const auto staysAmbisonic = buses.output && buses.output->isAmbisonic();

    if (ir.filterSet)
        return asFilterSet (ir, routing, inputs, warnings);

    // From mono it makes B-format, which its header has nothing against.
    if (routing == Routing::automatic && ir.isBFormat && isRoutingFor (Routing::bFormat, ir)
        && (inputs == 2 || (inputs == 1 && staysAmbisonic)))
        routing = Routing::bFormat;

    if (! namesFormat (routing))
    {
        auto wiring = byCounts (ir, routing, inputs, warnings);
        wiring.isBFormat = ir.isBFormat && inputs == 1;
        return wiring;
    }

    if (! isRoutingFor (routing, ir) || (inputs > 2 && routing != Routing::hesuvi))
        throw RoutingError ("{} has {} and the input has {}, but the routing {} takes {}; pick channels with "
                            "`ir-channels`, or give another `routing`",
                            ir.name, counted (ir.channels.size(), "channel"), inputs, nameOf (routing),
                            routing == Routing::hesuvi ? "7 or 14"
                                                       : (routing == Routing::ambix ? "4, 9 or 16, and mono or stereo"
                                                                                    : "4, and mono or stereo"));

    if (routing == Routing::hesuvi)
        return arrangeHesuvi (ir, buses.input);

    if (routing == Routing::ambix && ir.isBFormat)
        warnings.add ("{}: its header says that it is FuMa, which is not AmbiX; `routing` b-format decodes that",
                      ir.name);

    if (routing != Routing::trueStereo)
    {
        const auto kind = routing == Routing::ambix ? ChannelLayout::Kind::ambix : ChannelLayout::Kind::fuma;

        if (staysAmbisonic)
            return keepAmbisonic (ir, kind, inputs, buses.output->channels);

        decodeToStereo (ir, kind);
    }
    else if (inputs == 1)
    {
        foldTrueStereo (ir);
    }

    auto wiring = byCounts (ir, Routing::automatic, inputs, warnings);
    wiring.name = nameOf (routing) + (inputs == 1 ? " from mono" : "");
    return wiring;
}

std::size_t likelyInputs (const ImpulseResponse& ir, const Settings& settings)
{
    const auto picked = settings.irChannels.size(), channels = picked > 0 ? picked : ir.channels.size();

    if (ir.filterSet && picked == 0)
        return ir.filterSet->inputs;

    if (settings.room.isSet() && picked == 0
        && (settings.routing == Routing::ambix || settings.routing == Routing::bFormat) && settings.isRoomAlone())
        return 4;

    switch (settings.routing)
    {
        case Routing::matrix: return channels % 2 == 0 && channels > 2 ? 2 : 1;
        case Routing::parallel: return std::min (channels, Kernel::maxChannels);
        case Routing::hesuvi: return 8;
        case Routing::automatic: break;
        default: return std::min<std::size_t> (channels, 2);
    }

    if (ir.isBFormat && picked == 0)
        return 1;

    // More channels than an input can have are most likely a square matrix.
    if (const auto side = orderOfChannel (channels); channels > Kernel::maxChannels && side * side == channels)
        return side;

    return channels == 4 ? 2 : std::min (channels, Kernel::maxChannels);
}
} // namespace faltung
