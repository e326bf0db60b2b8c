#include "Plugin/Core/Patch/FitChannels.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** Returns the routing that one IR needs, and drops from `picked` the channels that have no place. */
Routing fitOne (std::vector<std::size_t>& picked, const IrFormat& whole, const ParameterSet& parameters,
                const HostLayout& layout)
{
    if (std::any_of (picked.begin(), picked.end(), [&] (std::size_t channel) { return channel > whole.channels; }))
        picked.clear();

    const auto ir = whole.picking (picked);
    const auto outputs = layout.output.channels;
    const auto isFromMono = layout.input.channels == 1;

    const auto suits = [&] (Routing routing)
    {
        return isRoutingFor (routing, ir)
               && (! namesFormat (routing) || (outputs > 1 && (routing == Routing::hesuvi || ! layout.input.isWide())));
    };

    const auto asked = suits (parameters.routing()) ? parameters.routing() : parameters.plainRouting();

    // Four channels from mono are speakers only on quad. Elsewhere the last two would be the center and LFE.
    if (asked == Routing::automatic && isFromMono && outputs > 4 && layout.output.kind == ChannelLayout::Kind::speakers
        && suits (Routing::trueStereo))
        return ir.isBFormat() ? Routing::bFormat : Routing::trueStereo;

    if (layout.isWide() || isSpatial (asked) || ir.filterSet)
        return suits (asked) ? asked : Routing::automatic;

    // For a stereo input the header is enough to have B-format decoded.
    if ((asked == Routing::bFormat || (asked == Routing::automatic && ir.isBFormat())) && suits (Routing::bFormat))
        return isFromMono ? Routing::bFormat : asked;

    if (ir.channels == 4 && outputs > 1 && asked != Routing::parallel)
        return isFromMono || ir.isBFormat() ? Routing::trueStereo : Routing::automatic;

    if (ir.channels > outputs)
    {
        for (auto channel = picked.size() + 1; channel <= outputs; ++channel)
            picked.push_back (channel);

        picked.resize (outputs);
    }

    return Routing::automatic;
}
} // namespace

void fitChannels (Settings& settings, const Sources& sources, const ParameterSet& parameters, const HostLayout& layout)
{
    settings.routing = fitOne (settings.irChannels, sources.first->format, parameters, layout);

    // A model follows the bus. An input file cannot tell the command that it is AmbiX, so the routing does.
    if (! sources.first->traits.isRecording && settings.irChannels.empty())
        settings.routing = layout.input.isAmbisonic() ? Routing::ambix : Routing::automatic;

    // A wide bus decides the microphones, and a narrow one has no place for ambisonics.
    if (layout.isWide() || settings.mics == Mics::ambix)
        settings.mics = Mics::automatic;

    if (settings.hasGeometry() && layout.output.channels == 1 && settings.mics == Mics::automatic && ! sources.second)
        settings.mics = Mics::omni;

    if (! sources.second)
        return;

    // There is one setting for both. It goes to the IR that needs it, since a B-format header speaks for itself.
    const auto second = fitOne (settings.secondChannels, sources.second->format, parameters, layout);
    const auto firstCanYield =
        settings.routing == Routing::automatic || sources.first->format.picking (settings.irChannels).isBFormat();

    if (second != Routing::automatic && ! isSpatial (settings.routing)
        && (firstCanYield || second == parameters.routing()))
        settings.routing = second;
}
} // namespace faltung
