#include "Plugin/Core/Patch/ModelParameters.h"

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Models/Geometry.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace faltung
{
namespace
{
/** The microphones keep twice this from a wall, so that there is room for a source in every direction. */
constexpr double wallMargin = 0.03;

void fillGeometry (Settings& settings, const ParameterSet& parameters)
{
    const Point size { parameters.value (Param::roomLength), parameters.value (Param::roomWidth),
                       parameters.value (Param::roomHeight) };
    Point mic { parameters.value (Param::micX), parameters.value (Param::micY), parameters.value (Param::micZ) };

    for (const auto axis : axesOfPoint)
        mic.*axis = std::clamp (mic.*axis, 2 * wallMargin, size.*axis - 2 * wallMargin);

    const auto direction = Point::toward (settings.angle.value);
    settings.distance.value = std::min (settings.distance.value, distanceToWall (size, mic, direction) - wallMargin);
    settings.size = { size };
    settings.micAt = { mic };

    if (const auto rise = parameters.value (Param::sourceRise); rise != 0)
    {
        auto source = mic + direction * std::exchange (settings.distance, {}).value;
        source.z = std::clamp (mic.z + rise, wallMargin, size.z - wallMargin);
        settings.sourceAt = { source };
        settings.angle.value = 0;
    }

    if (parameters.index (Param::roomDirect) == 0)
        settings.direct = { 0, Unit::mute };
}
} // namespace

void fillModel (Settings& settings, const ParameterSet& parameters)
{
    const auto model = parameters.model();
    (model == ModelKind::plate ? settings.plate : (model == ModelKind::spring ? settings.spring : settings.room)) = {
        parameters.value (Param::room), Unit::seconds
    };

    if (model == ModelKind::room)
        fillGeometry (settings, parameters);
}

void placeInRoom (ParameterSet& parameters, Point mics, Point source)
{
    for (auto* place : { &mics, &source })
    {
        place->x = std::clamp (place->x, 2 * wallMargin, parameters.value (Param::roomLength) - 2 * wallMargin);
        place->y = std::clamp (place->y, 2 * wallMargin, parameters.value (Param::roomWidth) - 2 * wallMargin);
    }

    const auto offset = source - mics;
    parameters.setValue (Param::micX, mics.x);
    parameters.setValue (Param::micY, mics.y);
    parameters.setValue (Param::distance, std::hypot (offset.x, offset.y));
    parameters.setValue (Param::angle, std::atan2 (offset.y, offset.x) * 180 / std::numbers::pi);
}

std::vector<std::pair<Param, double>> modelValuesIn (const Settings& settings, const std::string& name)
{
    const auto choice = [] (ModelKind model) { return std::pair (Param::model, static_cast<double> (model)); };

    if (settings.plate.isSet())
        return { choice (ModelKind::plate), { Param::room, settings.plate.value } };

    if (settings.spring.isSet())
        return { choice (ModelKind::spring), { Param::room, settings.spring.value } };

    if (! settings.hasGeometry())
        return { choice (settings.room.isSet() ? ModelKind::noise : ModelKind::room) };

    if (settings.micAt.size() > 1)
        throw Error (
            "{}: the plugin has no array of microphones; write the kernel with faltung kernel, and load that file",
            name);

    const Geometry room (settings);
    const auto mic = room.listener(), offset = room.source - mic;
    const auto isMuted = settings.direct.unit == Unit::mute;

    // Direct belongs to files too, so it stays up when the room's direct path is off.
    return { choice (ModelKind::room),
             { Param::roomLength, room.size.x },
             { Param::roomWidth, room.size.y },
             { Param::roomHeight, room.size.z },
             { Param::micX, mic.x },
             { Param::micY, mic.y },
             { Param::micZ, mic.z },
             { Param::distance, std::max (std::hypot (offset.x, offset.y), specOf (Param::distance).least) },
             { Param::angle, std::atan2 (offset.y, offset.x) * 180 / std::numbers::pi },
             { Param::sourceRise, offset.z },
             { Param::roomDirect, isMuted ? 0 : 1 },
             { Param::direct, isMuted ? 0 : settings.direct.value } };
}
} // namespace faltung
