#include "Kernels/Measuring/DecayMap.h"

#include "Kernels/Measuring/Span.h"
#include "Kernels/Shaping/Biquad.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace faltung
{
DecayMap::DecayMap (const ImpulseResponse& ir, std::size_t mostColumns)
    : lowHz (31.25 / std::exp2 (0.25)), highHz (lowHz)
{
    const auto frames = ir.frames(), columns = std::min (frames, mostColumns);
    const auto peak = std::max (ir.peak(), 1e-300);
    double highest = 1e-300;

    for (; highHz * std::numbers::sqrt2 < std::min (0.499 * ir.rate, 24000.0); highHz *= std::numbers::sqrt2)
    {
        auto band = ir.copy();

        for (const auto& section : Biquad::bandPass (highHz * std::exp2 (0.25) / ir.rate, 0.5))
            section.apply (band);

        const auto energy = energyOver (band, { 0, frames }, peak);
        auto& row = levels.emplace_back();

        for (std::size_t column = 0; column < columns; ++column)
        {
            const auto first = column * frames / columns, last = (column + 1) * frames / columns;
            row.push_back (std::reduce (energy.data() + first, energy.data() + last)
                           / static_cast<double> (last - first));
            highest = std::max (highest, row.back());
        }
    }

    for (auto& row : levels)
        for (auto& level : row)
            level = 10 * std::log10 (std::max (level / highest, 1e-30));
}
} // namespace faltung
