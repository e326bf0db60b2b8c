#include "Plugin/Core/Patch/Idle.h"

#include "Base/Messages/Diagnostic.h"

namespace faltung
{
namespace
{
std::string whyShapingIsIdle (Param param, const Patch& patch)
{
    const auto& [positions, details, tempo] = patch;
    const auto isAtRest = [&patch] (Param other) { return patch.positions.value (other) == specOf (other).initial; };
    const auto needs = [&] (Param other)
    { return isAtRest (other) ? fmt::format ("It applies once {} is set.", specOf (other).name) : ""; };
    const auto* file = positions.source() == SourceKind::file ? details.file.get() : nullptr;
    const auto* second = details.second.get();
    const auto isFor = [&] (Routing routing)
    {
        return (file != nullptr && isRoutingFor (routing, file->response))
               || (second != nullptr && isRoutingFor (routing, second->response));
    };
    const auto isSpatial = isFor (Routing::ambix) || isFor (Routing::hesuvi);
    const auto hasMany = [] (const HeldResponse* held)
    { return held != nullptr && held->response.channels.size() > 2 && ! held->response.filterSet; };

    switch (param)
    {
        case Param::blend:
        case Param::lineUp:
        case Param::series:
            if (! details.second)
                return "It applies to a second response.";

            return param == Param::series || isAtRest (Param::series) ? "" : "Series takes its place.";

        case Param::routing:
            if (! isAtRest (Param::spatialRouting) && isFor (positions.routing()))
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
            return positions[Param::early] != positions[Param::late] ? "" : "It applies once Early and Late differ.";
        case Param::cutSlope:
            return isAtRest (Param::lowCut) && isAtRest (Param::highCut) ? "It applies to Low cut and High cut." : "";
        default: return {};
    }
}
} // namespace

std::string whyIdle (Param param, const Patch& patch)
{
    const auto& positions = patch.positions;

    switch (param)
    {
        case Param::room:
        case Param::damping: return positions.source() == SourceKind::room ? "" : "It applies when the source is Room.";
        case Param::sigma:
        case Param::residual:
            return positions.index (Param::smoothingRange) > 0 ? "" : "It applies when a smoothing range is chosen.";
        case Param::predelay:
            return positions.index (Param::predelaySync) == 0
                       ? ""
                       : fmt::format ("Predelay sync has set it to {}.", timeText (patch.predelay()));
        case Param::source:
        case Param::smoothingRange:
        case Param::predelaySync: return {};
        default:
            if (! specOf (param).shapesKernel())
                return {};

            return patch.hasResponse() ? whyShapingIsIdle (param, patch) : "It applies to a room or a file.";
    }
}
} // namespace faltung
