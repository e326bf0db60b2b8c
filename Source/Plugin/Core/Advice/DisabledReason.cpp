#include "Plugin/Core/Advice/DisabledReason.h"

#include "Base/Messages/Diagnostic.h"

namespace faltung
{
namespace
{
std::string shapingDisabledReason (Param param, const Patch& patch)
{
    const auto& [parameters, details, tempo] = patch;
    const auto isAtRest = [&patch] (Param other) { return patch.parameters.value (other) == specOf (other).initial; };
    const auto needs = [&] (Param other)
    { return isAtRest (other) ? fmt::format ("It applies once {} is set.", specOf (other).name) : ""; };
    const auto* file = parameters.source() == SourceKind::file ? details.file.get() : nullptr;
    const auto* second = details.second.get();
    const auto isFor = [&] (Routing routing)
    {
        return (file != nullptr && isRoutingFor (routing, file->ir.format()))
               || (second != nullptr && isRoutingFor (routing, second->ir.format()));
    };
    const auto isSpatial = isFor (Routing::ambix) || isFor (Routing::hesuvi);
    const auto hasMany = [] (const EmbeddedIr* embedded)
    { return embedded != nullptr && embedded->ir.channels.size() > 2 && ! embedded->ir.filterSet; };

    switch (param)
    {
        case Param::blend:
        case Param::lineUp:
        case Param::series:
            if (! details.second)
                return "It applies to a second IR.";

            return param == Param::series || isAtRest (Param::series) ? "" : "Series takes its place.";

        case Param::routing:
            if (! isAtRest (Param::spatialRouting) && isFor (parameters.routing()))
                return "Spatial routing takes its place.";

            return hasMany (file) || hasMany (second) ? "" : "It applies to an audio file of more than two channels.";

        case Param::spatialRouting:
            return isSpatial ? "" : "AmbiX applies to a file of 4, 9 or 16 channels, and HeSuVi to one of 7 or 14.";
        case Param::extendTail:
            return file != nullptr || details.second ? "" : "It applies to a file. The room has no noise floor.";
        case Param::reverse: return isAtRest (Param::minPhase) ? "" : "Min phase takes its place.";
        case Param::lowCrossover: return needs (Param::decayLow);
        case Param::highCrossover: return needs (Param::decayHigh);
        case Param::midFrequency: return needs (Param::mid);
        case Param::earlyTime:
            return parameters[Param::early] != parameters[Param::late] ? "" : "It applies once Early and Late differ.";
        case Param::cutSlope:
            return isAtRest (Param::lowCut) && isAtRest (Param::highCut) ? "It applies to Low cut and High cut." : "";
        default: return {};
    }
}
} // namespace

std::string disabledReason (Param param, const Patch& patch)
{
    const auto& parameters = patch.parameters;

    switch (param)
    {
        case Param::room:
        case Param::damping:
            return parameters.source() == SourceKind::room ? "" : "It applies when the source is Room.";
        case Param::sigma:
        case Param::residual:
            return parameters.index (Param::smoothingRange) > 0 ? "" : "It applies when a smoothing range is chosen.";
        case Param::predelay:
            return parameters.index (Param::predelaySync) == 0
                       ? ""
                       : fmt::format ("Predelay sync has set it to {}.", timeText (patch.predelay()));
        case Param::source:
        case Param::smoothingRange:
        case Param::predelaySync: return {};
        default:
            if (! specOf (param).shapesKernel())
                return {};

            return patch.hasIr() ? shapingDisabledReason (param, patch) : "It applies to a room or a file.";
    }
}
} // namespace faltung
