#include "Kernels/Routing/WideRoom.h"

#include "Base/Checkpoint.h"
#include "Kernels/Sources/Room.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace faltung
{
namespace
{
/** A file cannot say that it is AmbiX, so --routing does. */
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

    if (routing != Routing::automatic && routing != Routing::parallel && settings.isRoomAlone())
        warnings.add ("the input is {}, and the room keeps its channels, so this `routing` does not apply",
                      input.name());
    else if (routing == Routing::automatic && input.kind == ChannelLayout::Kind::discrete && input.channels > 4
             && isAmbisonicCount (input.channels))
        warnings.add ("the room takes {} channels for speakers; give `routing` ambix if they are "
                      "ambisonic, and else `routing` parallel",
                      input.channels);

    return input;
}

/** Of a channel of a diffuse field, against W. */
double diffusePower (const ChannelLayout& layout, std::size_t channel)
{
    // FuMa's squared weights against SN3D's, for W X Y Z, R S T U V and K L M N O P Q.
    constexpr std::array fuma { 0.5,     1.0, 1.0,       1.0,       1.0, 4.0 / 3, 4.0 / 3, 4.0 / 3,
                                4.0 / 3, 1.0, 45.0 / 32, 45.0 / 32, 1.8, 1.8,     1.6,     1.6 };
    const auto power = 1 / static_cast<double> (2 * orderOfChannel (channel) + 1);
    return layout.kind == ChannelLayout::Kind::fuma ? power * fuma[std::min (channel, fuma.size() - 1)] / fuma[0]
                                                    : power;
}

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

bool needsWideRoom (const Settings& settings, const Buses& buses)
{
    return settings.room.isSet() && settings.irChannels.empty()
           && (buses.input.isWide() || (buses.output && buses.output->isWide() && settings.isRoomAlone()));
}

Wiring widenRoom (ImpulseResponse& room, const Settings& settings, const Buses& buses, Warnings& warnings)
{
    const auto input = inputOfRoom (settings, buses, warnings), output = input.isWide() ? input : *buses.output;

    auto wiring = Wiring::listed (input.channels, output.channels, "room on " + output.name(),
                                  [&] (Path path) { return powerOf (path, input, output) > 0; });
    wiring.dryChannel = input.isWide() ? input.channelOf (Speaker::lfe) : std::nullopt;
    addRoomChannels (room, RoomShape (settings), wiring.paths());
    double allPower = 0;

    for (std::size_t c = 0; c < wiring.paths(); ++c)
    {
        const auto power = powerOf (wiring.list[c], input, output);
        forEachIndex (room.frames(),
                      [&taps = room.channels[c], gain = std::sqrt (power)] (std::size_t n) { taps[n] *= gain; });
        allPower += power;
    }

    wiring.fullOutputs = allPower;
    return wiring;
}
} // namespace faltung
