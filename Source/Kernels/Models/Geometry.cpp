#include "Kernels/Models/Geometry.h"

#include "Base/Messages/Diagnostic.h"
#include "Base/Random.h"

#include <algorithm>
#include <numeric>

namespace faltung
{
namespace
{
constexpr double closestSource = 0.01;

/** The plugin's parameters hold such a length exactly. */
double toCentimeters (double meters)
{
    return std::round (100 * meters) / 100;
}

void requireInside (const Point& place, const Point& size, std::string_view setting)
{
    if (place.x > size.x || place.y > size.y || place.z > size.z)
        throw UsageError ("`{}` {} is outside the room; what fits is from 0,0,0 to {}", setting, toText (place, ','),
                          toText (size, ','));
}

void requireReach (const Settings& settings, double distance, double most, std::string_view where)
{
    if (distance > most + 1e-9)
        throw UsageError ("`distance` {} at `angle` {} is outside the room; {} {:g}m fits", toText (settings.distance),
                          toText (settings.angle), where, std::floor (100 * most) / 100);
}

/** A place off the room's axes that leaves room for a source at that offset. It is at ear height, and higher in a hall,
    where the floor's reflection would otherwise all but coincide with the direct sound. */
Point chooseListener (const Point& size, const Point& offset, std::uint64_t seed)
{
    KeyedRandom random ({ seed, 0 });
    Point place;

    for (const auto axis : { &Point::x, &Point::y })
    {
        const auto free = size.*axis - std::abs (offset.*axis), aside = 0.08 + 0.12 * random.uniform();
        const auto exact =
            std::max (0.0, -(offset.*axis)) + free * (random.uniform() < 0.5 ? 0.5 - aside : 0.5 + aside);
        place.*axis = free > 0.05 ? toCentimeters (exact) : exact;
    }

    place.z = toCentimeters (std::min (1.1 + 0.17 * size.z, 0.44 * size.z) * (0.85 + 0.15 * random.uniform()));
    return place;
}
} // namespace

double distanceToWall (const Point& size, const Point& from, const Point& direction) noexcept
{
    auto nearest = HUGE_VAL;

    for (const auto axis : axesOfPoint)
        if (std::abs (direction.*axis) > 1e-9)
            nearest = std::min (nearest, ((direction.*axis > 0 ? size.*axis : 0) - from.*axis) / direction.*axis);

    return nearest;
}

Geometry::Geometry (const Settings& settings) : size (settings.size.front()), mics (settings.micAt)
{
    const auto seed = static_cast<std::uint64_t> (settings.seed.value);
    const auto direction = Point::toward (settings.angle.value);
    auto distance =
        settings.distance.isSet() ? settings.distance.value : toCentimeters (0.4 * std::min (size.x, size.y));

    for (const auto& mic : mics)
        requireInside (mic, size, "mic-at");

    if (! settings.sourceAt.empty())
    {
        requireInside (source = settings.sourceAt.front(), size, "source-at");
        mics.resize (std::max<std::size_t> (mics.size(), 1), chooseListener (size, {}, seed));
    }
    else if (mics.empty())
    {
        requireReach (settings, distance,
                      distanceToWall (size, {}, { std::abs (direction.x), std::abs (direction.y), 0 }), "up to");
        mics = { chooseListener (size, direction * distance, seed) };
    }
    else if (const auto wall = distanceToWall (size, listener(), direction); settings.distance.isSet())
    {
        requireReach (settings, distance, wall, "from this `mic-at`, up to");
    }
    else
    {
        distance = std::min (distance, toCentimeters (0.7 * wall));

        if (distance < closestSource)
            throw UsageError ("from this `mic-at` a wall leaves no room for the source at `angle` {}; give another, or "
                              "`source-at`",
                              toText (settings.angle));
    }

    if (settings.sourceAt.empty())
        source = listener() + direction * distance;

    for (const auto& mic : mics)
        if ((source - mic).length() < closestSource - 1e-9)
            throw UsageError ("the source is at the microphone, {}; keep them {}m apart or more", toText (mic, ','),
                              closestSource);
}

double Geometry::meanFreeSeconds() const noexcept
{
    const auto surface = 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
    return 4 * volume() / (surface * speedOfSound);
}

Point Geometry::listener() const noexcept
{
    return std::accumulate (mics.begin(), mics.end(), Point {}) * (1 / static_cast<double> (mics.size()));
}

Point Geometry::sourceTurned (double azimuth, double elevation) const noexcept
{
    if (azimuth == 0 && elevation == 0)
        return source;

    const auto center = listener(), offset = source - center, turn = Point::toward (azimuth, elevation);
    const Point turned { offset.x * turn.x - offset.y * turn.y, offset.x * turn.y + offset.y * turn.x,
                         offset.z + offset.length() * turn.z };
    auto place = center + turned;

    // It stops short of a wall, where its reflection would be as loud as itself.
    for (const auto axis : axesOfPoint)
    {
        const auto margin = 0.05 * size.*axis;
        place.*axis =
            std::clamp (place.*axis, std::min (margin, source.*axis), std::max (size.*axis - margin, source.*axis));
    }

    return place;
}
} // namespace faltung
