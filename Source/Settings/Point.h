#pragma once

#include <array>
#include <cmath>
#include <string>
#include <string_view>

namespace faltung
{
/** A place, a direction or a size in a room, in meters. x runs along the length, y to the left, and z up. */
struct Point
{
    double x = 0, y = 0, z = 0;

    /** The direction `azimuth` degrees counter-clockwise from ahead, and `elevation` degrees up. */
    static Point toward (double azimuth, double elevation = 0) noexcept;

    Point operator+ (const Point& other) const noexcept { return { x + other.x, y + other.y, z + other.z }; }
    Point operator- (const Point& other) const noexcept { return { x - other.x, y - other.y, z - other.z }; }
    Point operator* (double factor) const noexcept { return { x * factor, y * factor, z * factor }; }
    double dot (const Point& other) const noexcept { return x * other.x + y * other.y + z * other.z; }
    double length() const noexcept { return std::sqrt (dot (*this)); }

    bool operator== (const Point&) const = default;
};

inline constexpr std::array axesOfPoint { &Point::x, &Point::y, &Point::z };

/** Reads three lengths with `separator` between them, such as 6x4x3 or 1,2m,1.5. Throws UsageError. */
Point parsePoint (std::string_view, char separator);

std::string toText (const Point&, char separator);
} // namespace faltung
