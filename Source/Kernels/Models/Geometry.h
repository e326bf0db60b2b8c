#pragma once

#include "Settings/Settings.h"

namespace faltung
{
inline constexpr double speedOfSound = 343;

/** A rectangular room, and where the source and the microphones stand in it. */
struct Geometry
{
    /** Fills in what the settings leave open. Throws UsageError, saying what would fit, if something is outside the
        room. */
    explicit Geometry (const Settings&);

    double volume() const noexcept { return size.x * size.y * size.z; }

    /** The mean time between two reflections of a ray. */
    double meanFreeSeconds() const noexcept;

    /** The middle of the microphones. */
    Point listener() const noexcept;

    /** Where the source would be if it were turned around the listener by so many degrees. It stays in the room. */
    Point sourceTurned (double azimuth, double elevation) const noexcept;

    Point size, source;
    std::vector<Point> mics; ///< One place for a pair or a ring, or those of an array.
};

/** How far it is from a place in the room to the wall, in a direction of length 1. */
double distanceToWall (const Point& size, const Point& from, const Point& direction) noexcept;
} // namespace faltung
