#include "Settings/Point.h"

#include "Base/Messages/Diagnostic.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <numbers>

namespace faltung
{
Point Point::toward (double azimuth, double elevation) noexcept
{
    constexpr auto radians = std::numbers::pi / 180;
    const auto level = std::cos (elevation * radians);
    return { level * std::cos (azimuth * radians), level * std::sin (azimuth * radians),
             std::sin (elevation * radians) };
}

Point parsePoint (std::string_view text, char separator)
{
    const auto lower = lowerCase (text);
    std::string_view rest = lower;
    Point point;

    if (std::count (rest.begin(), rest.end(), separator) != 2)
        throw UsageError ("{} is not three lengths in meters, such as {}", excerpt (text),
                          separator == 'x' ? "6x4x2.5" : "2,1.5,1.2");

    for (const auto axis : axesOfPoint)
    {
        const auto part = rest.substr (0, rest.find (separator));
        point.*axis = parseQuantity (part, Dimension::length).value;
        rest.remove_prefix (std::min (part.size() + 1, rest.size()));
    }

    return point;
}

std::string toText (const Point& point, char separator)
{
    return fmt::format ("{1}{0}{2}{0}{3}", separator, point.x, point.y, point.z);
}
} // namespace faltung
