#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace faltung
{
/** Decibels over frequency: straight between its points on a logarithmic axis, and level beyond its ends. */
struct Curve
{
    std::vector<double> hertz; ///< At least one. They are above zero, and never fall.
    std::vector<double> decibels;

    double at (double frequency) const
    {
        const auto next =
            static_cast<std::size_t> (std::upper_bound (hertz.begin(), hertz.end(), frequency) - hertz.begin());

        if (next == 0 || next == hertz.size())
            return next == 0 ? decibels.front() : decibels.back();

        return std::lerp (decibels[next - 1], decibels[next],
                          std::log (frequency / hertz[next - 1]) / std::log (hertz[next] / hertz[next - 1]));
    }
};
} // namespace faltung
