#include "Kernels/Measuring/OctaveSmoother.h"

#include "Base/ArrayMath.h"
#include "Base/Checkpoint.h"
#include "Fft/Pointwise.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace faltung
{
namespace
{
constexpr double lowestHz = 5, sigmaCells = 12;
constexpr std::size_t radius = 48;
} // namespace

OctaveSmoother::OctaveSmoother (std::size_t bins, double rate, double octaves) : places (zeros<double> (bins))
{
    const auto cellOctaves = octaves / (2 * std::sqrt (2 * std::numbers::ln2)) / sigmaCells;
    const auto top = static_cast<double> (bins);
    const auto count = std::max<double> (radius, std::floor (std::log2 (rate / 2 / lowestHz) / cellOctaves));

    while (static_cast<double> (cells.size()) < count)
    {
        const auto high = top * std::exp2 (-cellOctaves * static_cast<double> (cells.size()));
        const auto low = high * std::exp2 (-cellOctaves);
        auto& [firstBin, weights] = cells.emplace_back (Cell { static_cast<std::size_t> (low), {} });

        for (auto k = firstBin; static_cast<double> (k) < high; ++k)
        {
            const auto from = std::max (low, static_cast<double> (k)),
                       to = std::min (high, static_cast<double> (k + 1));
            weights.push_back ((to - from) / (to + from));
        }

        for (const auto sum = std::reduce (weights.begin(), weights.end()); auto& weight : weights)
            weight /= sum;
    }

    for (std::size_t i = 0; i <= 2 * radius; ++i)
        gaussian.push_back (std::exp (-0.5 * std::pow ((static_cast<double> (i) - radius) / sigmaCells, 2))
                            / (sigmaCells * std::sqrt (2 * std::numbers::pi)));

    forEachIndex (bins,
                  [&] (std::size_t k)
                  {
                      places[k] = std::clamp (std::log2 (top / (static_cast<double> (k) + 0.5)) / cellOctaves - 0.5,
                                              0.0, count - 1.000001);
                  });
}

std::vector<double> OctaveSmoother::operator() (const std::vector<double>& power) const
{
    const auto dotProduct = ArrayMath<double>::get().dotProduct;
    std::vector<double> grid (radius), levels;

    for (const auto& [firstBin, weights] : cells)
        grid.push_back (dotProduct (weights.data(), power.data() + firstBin, weights.size()));

    grid.resize (grid.size() + radius);
    std::reverse_copy (grid.data() + radius, grid.data() + 2 * radius, grid.data());
    std::reverse_copy (grid.data() + cells.size(), grid.data() + cells.size() + radius, grid.end() - radius);

    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        levels.push_back (std::log (dotProduct (gaussian.data(), grid.data() + cell, gaussian.size()) + 1e-300));

    auto smoothed = zeros<double> (places.size());

    forEachIndex (smoothed.size(),
                  [&] (std::size_t k)
                  {
                      const auto cell = static_cast<int> (places[k]);
                      const auto* level = levels.data() + cell;
                      smoothed[k] = level[0] + (places[k] - cell) * (level[1] - level[0]);
                  });

    Pointwise::get().exponentials (smoothed.data(), smoothed.size());
    return smoothed;
}
} // namespace faltung
