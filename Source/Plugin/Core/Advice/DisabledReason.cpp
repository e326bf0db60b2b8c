#include "Plugin/Core/Advice/DisabledReason.h"

#include "Plugin/Core/Advice/Notice.h"

namespace faltung
{
namespace
{
/** The setting whose conditions hold for a parameter. Empty if there is none. */
std::string_view governingSetting (Param param)
{
    switch (param)
    {
        case Param::room:
        case Param::model: return "damping";
        case Param::roomLength:
        case Param::roomWidth:
        case Param::roomHeight:
        case Param::micX:
        case Param::micY:
        case Param::micZ:
        case Param::distance:
        case Param::angle:
        case Param::sourceRise:
        case Param::roomDirect: return "scatter";
        case Param::lengthSync: return "length";
        case Param::sigma: return "radius";
        case Param::align: return "align";
        case Param::spatialRouting: return "routing";
        default: return specOf (param).settingName;
    }
}

/** The reasons that only the plugin has, since it splits one setting among two parameters. */
std::string ownReason (Param param, const Patch& patch, const Settings& settings)
{
    const auto sources = patch.sourcesFor (settings);

    const auto anyFile = [&] (const auto& condition)
    {
        return (sources.first && condition (sources.first->format))
               || (sources.second && condition (sources.second->format));
    };

    const auto suits = [&] (Routing routing)
    { return anyFile ([routing] (const IrFormat& ir) { return isRoutingFor (routing, ir); }); };

    if (param == Param::direct && settings.hasGeometry() && patch.parameters.index (Param::roomDirect) == 0)
        return "It has no effect while Direct path is off.";

    if (param == Param::routing && isSpatial (settings.routing) && suits (settings.routing))
        return "Spatial routing takes its place.";

    if (param == Param::routing && ! anyFile ([] (const IrFormat& ir) { return ir.channels > 2 && ! ir.filterSet; }))
        return "It applies to an audio file of more than two channels.";

    if (param == Param::spatialRouting && ! suits (Routing::ambix) && ! suits (Routing::hesuvi))
        return "AmbiX applies to a file of 4, 9 or 16 channels, and HeSuVi to one of 7 or 14.";

    return {};
}
} // namespace

std::string disabledReason (Param param, const Patch& patch, const HostLayout& layout)
{
    const auto describesBus =
        layout.mayBeAmbisonic() || (layout.output.isAmbisonic() && patch.parameters.routing() == Routing::ambix);

    if (param == Param::spatialRouting && describesBus)
        return {};

    if (param == Param::mics && layout.isWide())
        return "The track's layout decides the microphones.";

    const auto settings = patch.askedSettings();
    const auto* setting = findSetting (governingSetting (param));
    const auto reason = setting != nullptr ? setting->disabledReason (settings) : "";
    return reason.empty() ? ownReason (param, patch, settings)
                          : fmt::format ("It has no effect {}.", spell (reason, asControl));
}
} // namespace faltung
