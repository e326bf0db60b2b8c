#include "Kernels/Routing/Route.h"

#include "Engine/faltung/Kernel.h"
#include "Kernels/Routing/Decoders.h"
#include "Kernels/Routing/UpDownmix.h"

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

/** The format that an IR of that many channels may have. */
std::vector<Fix> likelyFormats (std::size_t channels)
{
    if (channels == 7 || channels == 14)
        return { { "routing", "hesuvi", "is right if it is for headphones" } };

    if (channels > 4 && isAmbisonicCount (channels))
        return { { "routing", "ambix", "is right if it is ambisonic" } };

    return {};
}

/** Speakers up to 9.1.6, and ambisonics. Seven is left out, since it is more often half a HeSuVi file than 6.1. */
bool isUsualOutputCount (std::size_t outputs)
{
    constexpr std::array<std::size_t, 10> usual { 1, 2, 3, 4, 5, 6, 8, 10, 12, 24 };
    return std::count (usual.begin(), usual.end(), outputs) > 0 || isAmbisonicCount (outputs);
}

Wiring wiringByCounts (const IrFormat& ir, Routing routing, std::size_t inputs, Warnings& warnings)
{
    const auto outputs = ir.channels / inputs;
    auto fixes = likelyFormats (ir.channels);

    if (ir.channels == 1 && routing != Routing::matrix)
        return { Wiring::Kind::shared, inputs, inputs, inputs == 1 ? "mono" : "mono response on each channel" };

    if (ir.channels == inputs && routing != Routing::matrix)
        return { Wiring::Kind::parallel, inputs, inputs, inputs == 2 ? "parallel stereo" : "parallel" };

    if (ir.channels % inputs != 0 || routing == Routing::parallel)
        throw Error ("{} has {} and the input has {}, which {}; pick channels with `ir-channels`", ir.name,
                     counted (ir.channels, "channel"), inputs,
                     routing == Routing::automatic ? "no routing fits" : "this routing does not fit")
            .withFixes (fixes);

    if (outputs > Kernel::maxChannels)
        throw Error ("{}: {} outputs are past the limit of 64 channels; pick channels with `ir-channels`", ir.name,
                     outputs);

    const auto mayBeTrueStereo = inputs == 1 && outputs == 4 && ! ir.isBFormat();

    if (mayBeTrueStereo)
        fixes = { { "routing", "true-stereo", "makes stereo of a true-stereo file" },
                  { "routing", "b-format", "decodes a FuMa one" } };

    fixes.push_back ({ "routing", "matrix", "keeps them all" });

    if (routing == Routing::automatic && (mayBeTrueStereo || ! isUsualOutputCount (outputs)))
        warnings
            .add ("{}: its {} channels make {} outputs{}", ir.name, ir.channels, outputs,
                  mayBeTrueStereo ? " of a mono input" : ", which is no usual layout")
            .fixes = fixes;

    return Wiring::matrix (inputs, outputs);
}

Route routeByCounts (const IrFormat& ir, Routing routing, const ChannelLayout& input, Warnings& warnings)
{
    const auto wiring = wiringByCounts (ir, routing, input.channels, warnings);

    // If each of the IR's channels becomes an output, its header describes the outputs, unless the input's does.
    const auto isDescribed =
        ir.layout && ir.layout->isWide() && ir.channels == wiring.outputs && (input.channels == 1 || input.isAssumed);
    return { ChannelMatrix::identity (ir.channels), wiring,
             isDescribed ? *ir.layout : layoutOfOutputs (wiring.outputs, input) };
}

Route routeFilterSet (const IrFormat& ir, Routing routing, const ChannelLayout& input, Warnings& warnings)
{
    const auto& set = *ir.filterSet;

    if (! isRoutingFor (routing, ir))
        warnings.add ("{}: a filter set has a routing of its own, so `routing` does not apply", ir.name);

    if (set.inputs == 1 && set.outputs == 1)
        return routeByCounts (ir, Routing::automatic, input, warnings);

    if (set.inputs != input.channels)
        throw Error (
            "{} takes {} and the input has {}; give it such an input, or pick some of its paths with `ir-channels`",
            ir.name, counted (set.inputs, "channel"), input.channels);

    const auto name = fmt::format ("filter set {}x{}, {}", set.inputs, set.outputs, counted (set.paths.size(), "path"));
    const auto stated = ChannelLayout::withMask (set.outputs, set.outputMask);

    return { ChannelMatrix::identity (ir.channels),
             { Wiring::Kind::listed, set.inputs, set.outputs, name, set.paths },
             stated.isAssumed ? layoutOfOutputs (set.outputs, input) : stated };
}

/** From the mean of the inputs to as many AmbiX channels as both the IR and the output have. */
Route routeToAmbix (const ChannelMatrix& toAmbix, const Buses& buses)
{
    const auto inputs = buses.input.channels, outputs = std::min (toAmbix.outputs, buses.output->channels);
    auto wiring = Wiring::matrix (inputs, outputs);
    wiring.name = "ambisonic";
    wiring.fullOutputs = static_cast<double> (orderOfChannel (outputs)); // In SN3D each order has the power of W.
    ChannelMatrix toPaths;

    for (const auto path : wiring.channels())
        toPaths.addOutput (path.output, 1 / static_cast<double> (inputs));

    return { toAmbix.then (toPaths), wiring, ChannelLayout::ofKind (outputs, ChannelLayout::Kind::ambix) };
}
} // namespace

bool isRoutingFor (Routing routing, const IrFormat& ir)
{
    if (ir.filterSet)
        return routing == Routing::automatic || routing == Routing::matrix;

    switch (routing)
    {
        case Routing::trueStereo: return ir.channels == 4;
        case Routing::bFormat: return ir.channels == 4 || (ir.isBFormat() && ir.channels >= 3);
        case Routing::ambix: return isAmbisonicCount (ir.channels);
        case Routing::hesuvi: return ir.channels == 7 || ir.channels == 14;
        default: return true;
    }
}

Route routeIr (const IrFormat& ir, Routing routing, const Buses& buses, Warnings& warnings)
{
    const auto& input = buses.input;
    const auto staysAmbisonic = buses.output && buses.output->isAmbisonic();

    if (ir.filterSet)
        return routeFilterSet (ir, routing, input, warnings);

    // A mono input through a B-format file is not decoded, but gives B-format.
    if (routing == Routing::automatic && ir.isBFormat() && isRoutingFor (Routing::bFormat, ir)
        && (input.channels == 2 || (input.channels == 1 && staysAmbisonic)))
        routing = Routing::bFormat;

    if (! namesFormat (routing))
        return routeByCounts (ir, routing, input, warnings);

    if (input.isWide() && routing != Routing::hesuvi)
        throw Error (
            "{}: the routing {} takes mono or stereo input, and the input has {} channels; give another `routing`",
            ir.name, nameOf (routing), input.channels);

    if (! isRoutingFor (routing, ir))
        throw Error (
            "{} has {}, but the routing {} takes {}; pick channels with `ir-channels`, or give another `routing`",
            ir.name, counted (ir.channels, "channel"), nameOf (routing),
            routing == Routing::hesuvi ? "7 or 14" : (routing == Routing::ambix ? "4, 9 or 16" : "4"));

    if (routing == Routing::hesuvi)
    {
        auto wiring = Wiring::matrix (input.channels, 2);
        wiring.name = fmt::format ("hesuvi, {} to two ears", input.name());
        return { hesuviToEars (ir, input), wiring, layoutOfOutputs (2, input), true };
    }

    if (routing == Routing::ambix && ir.isBFormat())
        warnings.add ("{}: its header says that it is FuMa, which is not AmbiX", ir.name).fixes = {
            { "routing", "b-format", "decodes that" }
        };

    auto decoder = routing == Routing::bFormat ? fumaToAmbix (ir.channels) : ChannelMatrix::identity (ir.channels);

    if (routing != Routing::trueStereo && staysAmbisonic)
        return routeToAmbix (decoder, buses);

    if (routing != Routing::trueStereo || input.channels == 1)
        decoder = decoder.then (routing == Routing::trueStereo ? foldTrueStereo() : ambixToStereo());

    auto route = routeByCounts ({ ir.name, decoder.outputs }, Routing::automatic, input, warnings);
    route.decoder = decoder;
    route.wiring.name = nameOf (routing) + (input.channels == 1 ? " from mono" : "");
    return route;
}

std::size_t likelyInputs (const IrFormat& ir, Routing routing)
{
    if (ir.filterSet)
        return ir.filterSet->inputs;

    switch (routing)
    {
        case Routing::matrix: return ir.channels % 2 == 0 && ir.channels > 2 ? 2 : 1;
        case Routing::parallel: return std::min (ir.channels, Kernel::maxChannels);
        case Routing::hesuvi: return 8;
        case Routing::automatic: break;
        default: return std::min<std::size_t> (ir.channels, 2);
    }

    if (ir.isBFormat())
        return 1;

    // More channels than an input can have are most likely a square matrix.
    if (const auto side = orderOfChannel (ir.channels); ir.channels > Kernel::maxChannels && side * side == ir.channels)
        return side;

    return ir.channels == 4 ? 2 : std::min (ir.channels, Kernel::maxChannels);
}
} // namespace faltung
