#include "Plugin/Core/Patch/FitChannels.h"

namespace faltung
{
Routing fitChannels (std::vector<std::size_t>& picked, const ImpulseResponse& ir, const ParameterSet& parameters,
                     const HostLayout& layout)
{
    const auto available = ir.channels.size(), outputs = layout.output.channels;

    if (std::any_of (picked.begin(), picked.end(), [available] (std::size_t channel) { return channel > available; }))
        picked.clear();

    const auto suits = [&] (Routing routing)
    {
        return isRoutingFor (routing, ir, picked.size())
               && (! namesFormat (routing) || (outputs > 1 && (routing == Routing::hesuvi || ! layout.input.isWide())));
    };

    const auto channels = picked.empty() ? available : picked.size();
    const auto isMarked = ir.isBFormat && picked.empty();
    auto asked = parameters.routing();

    if (asked > Routing::bFormat && ! suits (asked))
        asked = static_cast<Routing> (parameters.index (Param::routing));

    // Four channels from mono are speakers only on quad. Elsewhere the last two would be the center and LFE.
    if (asked == Routing::automatic && layout.input.channels == 1 && outputs > 4
        && layout.output.kind == ChannelLayout::Kind::speakers && channels == 4 && suits (Routing::trueStereo))
        return isMarked ? Routing::bFormat : Routing::trueStereo;

    if (layout.isWide() || asked > Routing::bFormat || (ir.filterSet && picked.empty()))
        return suits (asked) ? asked : Routing::automatic;

    if ((asked == Routing::bFormat || (asked == Routing::automatic && isMarked)) && suits (Routing::bFormat))
        return Routing::bFormat;

    if (channels == 4 && outputs > 1 && asked != Routing::parallel)
        return layout.input.channels == 1 || isMarked ? Routing::trueStereo : Routing::automatic;

    if (channels > outputs)
    {
        for (auto channel = picked.size() + 1; channel <= outputs; ++channel)
            picked.push_back (channel);

        picked.resize (outputs);
    }

    return Routing::automatic;
}
} // namespace faltung
