#include "Kernels/Measuring/Scale.h"

#include <fmt/format.h>

#include <cmath>

namespace faltung
{
Scale Scale::decibelsBelow (double peakDb, double rangeDb)
{
    const auto top = std::isfinite (peakDb) ? 10 * std::ceil ((peakDb + 1) / 10) : 0;
    return { top - rangeDb, top };
}

double Scale::fractionOf (double value) const
{
    return isLogarithmic ? std::log (value / low) / std::log (high / low) : (value - low) / (high - low);
}

double Scale::valueAt (double fraction) const
{
    return isLogarithmic ? low * std::pow (high / low, fraction) : std::lerp (low, high, fraction);
}

std::vector<double> Scale::ticks (int most) const
{
    std::vector<double> values;

    if (isLogarithmic)
    {
        const auto hasRoom = 3 * std::log10 (high / low) <= most + 2;

        for (auto power = static_cast<int> (std::floor (std::log10 (low))); std::pow (10.0, power) <= high; ++power)
            for (const auto factor : { 1, 2, 5 })
                if (const auto value = factor * std::pow (10.0, power);
                    value >= low && value <= high && (hasRoom || factor == 1))
                    values.push_back (value);

        return values;
    }

    const auto least = (high - low) / most, decade = std::pow (10.0, std::floor (std::log10 (least)));
    const auto step = decade * (least <= decade ? 1 : (least <= 2 * decade ? 2 : (least <= 5 * decade ? 5 : 10)));

    for (int i = 0; i <= most; ++i)
        if (const auto value = (std::ceil (low / step - 1e-9) + i) * step; value <= high + 1e-9 * step)
            values.push_back (value + 0.0);

    return values;
}

std::string Scale::label (double tick) const
{
    return isLogarithmic && tick >= 1000 ? fmt::format ("{:g}k", tick / 1000) : fmt::format ("{:.7g}", tick);
}
} // namespace faltung
