#include "Kernels/Routing/DiffuseRoute.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace faltung
{
ChannelLayout inputOfRoom (const Settings& settings, const Buses& buses, Warnings& warnings)
{
    const auto& input = buses.input;

    const auto routing = settings.routing;
    const auto namesAmbisonics = routing == Routing::ambix || routing == Routing::bFormat;
    const auto kind = routing == Routing::ambix ? ChannelLayout::Kind::ambix : ChannelLayout::Kind::fuma;

    if (buses.output)
        return input;

    if (namesAmbisonics && isAmbisonicCount (input.channels) && (! input.isAmbisonic() || input.kind == kind))
        return ChannelLayout::ofKind (input.channels, kind);

    if (routing != Routing::automatic && routing != Routing::parallel && settings.second.empty())
        warnings.add ("the input is {}, and the room keeps its channels, so this `routing` does not apply",
                      input.name());
    else if (routing == Routing::automatic && input.kind == ChannelLayout::Kind::discrete && input.channels > 4
             && isAmbisonicCount (input.channels))
        warnings.add ("the room takes {} channels for speakers", input.channels).fixes = {
            { "routing", "ambix", "says that they are ambisonic" }, { "routing", "parallel", "that they are not" }
        };

    return input;
}

double diffusePower (const ChannelLayout& layout, std::size_t channel)
{
    // FuMa's squared weights against SN3D's, for W X Y Z, R S T U V and K L M N O P Q.
    constexpr std::array fuma { 0.5,     1.0, 1.0,       1.0,       1.0, 4.0 / 3, 4.0 / 3, 4.0 / 3,
                                4.0 / 3, 1.0, 45.0 / 32, 45.0 / 32, 1.8, 1.8,     1.6,     1.6 };
    const auto power = 1 / static_cast<double> (2 * orderOfChannel (channel) + 1);
    return layout.kind == ChannelLayout::Kind::fuma ? power * fuma[std::min (channel, fuma.size() - 1)] / fuma[0]
                                                    : power;
}

namespace
{
/** The power that a path carries, which is 0 for most. */
double powerOf (Path path, const ChannelLayout& input, const ChannelLayout& output)
{
    if (output.isAmbisonic())
        return diffusePower (output, path.output) * (input.channels == 2 ? 0.5 : (path.input == 0 ? 1 : 0));

    if (output.speakerAt (path.output) == Speaker::lfe)
        return 0;

    if (input.isWide())
        return path.input == path.output ? 1 : 0;

    if (input.channels == 1)
        return 1;

    const auto side = output.sideOf (path.output);
    return side == ChannelLayout::Side::middle ? 0.5 : (side == input.sideOf (path.input) ? 1 : 0);
}
} // namespace

std::optional<Route> diffuseRoute (const Settings& settings, const Buses& buses, Warnings& warnings)
{
    const auto widensInput = buses.output && buses.output->isWide() && settings.second.empty();

    if (! settings.irChannels.empty() || ! (buses.input.isWide() || widensInput))
        return std::nullopt;

    const auto input = inputOfRoom (settings, buses, warnings), output = input.isWide() ? input : *buses.output;
    auto wiring = Wiring::listed (input.channels, output.channels, "room on " + output.name(),
                                  [&] (Path path) { return powerOf (path, input, output) > 0; });
    wiring.dryChannel = input.isWide() ? input.channelOf (Speaker::lfe) : std::nullopt;
    wiring.fullOutputs = 0;
    ChannelMatrix gains;

    for (const auto path : wiring.list)
    {
        gains.addOutput (gains.outputs, std::sqrt (powerOf (path, input, output)));
        *wiring.fullOutputs += powerOf (path, input, output);
    }

    return Route { gains, wiring, input.isWide() ? buses.input : output };
}

Route twoPickupRoute (const Settings& settings, const Buses& buses, Warnings& warnings)
{
    if (const auto wide = diffuseRoute (settings, buses, warnings))
        return *wide;

    const auto wiring = Wiring::matrix (std::min<std::size_t> (buses.input.channels, 2), 2);
    return { ChannelMatrix::identity (wiring.paths()), wiring, 2, false, { wiring.inputs, 2, wiring.channels() } };
}
} // namespace faltung
