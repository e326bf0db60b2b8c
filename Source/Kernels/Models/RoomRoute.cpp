#include "Kernels/Models/RoomRoute.h"

#include "Engine/faltung/Kernel.h"
#include "Kernels/Models/Microphones.h"
#include "Kernels/Routing/DiffuseRoute.h"

namespace faltung
{
namespace
{
/** With more speakers than this, each feeds only itself and its mirror image, since the paths grow with the square. */
constexpr std::size_t mostInFullMatrix = 8;

ChannelLayout outputFor (const Settings& settings, const ChannelLayout& input, const Buses& buses)
{
    const auto count = std::max<std::size_t> (settings.micAt.size(), 1);

    if (count > Kernel::maxChannels)
        throw UsageError ("{} `mic-at` are past the limit of 64 channels", count);

    if (settings.mics == Mics::omni)
        return count > 2 ? ChannelLayout::ofKind (count, ChannelLayout::Kind::discrete) : ChannelLayout (count);

    if (settings.mics == Mics::ambix)
        return input.kind == ChannelLayout::Kind::ambix ? input : ChannelLayout::ofKind (4, ChannelLayout::Kind::ambix);

    if (settings.mics == Mics::automatic && input.isWide() && (! buses.output || buses.output->isWide()))
        return input;

    return settings.mics == Mics::automatic && buses.output && buses.output->isWide() && settings.second.empty()
               ? *buses.output
               : 2;
}

bool hasPath (Path path, const ChannelLayout& input, const ChannelLayout& output)
{
    if (input.speakerAt (path.input) == Speaker::lfe || output.speakerAt (path.output) == Speaker::lfe)
        return false;

    if (input.isAmbisonic())
        return path.input == 0;

    const SpeakerAngles from (input, path.input), to (output, path.output);
    return input != output || input.channels <= mostInFullMatrix
           || (std::abs (from.azimuth) == std::abs (to.azimuth) && from.elevation == to.elevation);
}
} // namespace

Route roomRoute (const Settings& settings, const Buses& buses, Warnings& warnings)
{
    const auto input = settings.irChannels.empty() ? inputOfRoom (settings, buses, warnings) : buses.input;
    const auto output = outputFor (settings, input, buses);
    auto wiring = Wiring::listed (input.channels, output.channels, "room on " + output.name(),
                                  [&] (Path path) { return hasPath (path, input, output); });

    if (! input.isWide() && ! output.isWide())
        wiring = Wiring::matrix (input.channels, output.channels);

    if (input == output)
        wiring.dryChannel = input.channelOf (Speaker::lfe);

    for (std::size_t c = 0; c < output.channels && output.isAmbisonic(); ++c)
        wiring.fullOutputs = wiring.fullOutputs.value_or (0) + diffusePower (output, c);

    return { ChannelMatrix::identity (wiring.paths()),
             wiring,
             input == output ? buses.input : output,
             false,
             { input, output, wiring.channels() } };
}
} // namespace faltung
