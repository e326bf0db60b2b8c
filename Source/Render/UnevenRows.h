#pragma once

#include <span>
#include <vector>

namespace faltung
{
/** At each time, the mean of the values within `radius` of it, weighted by a Gaussian of their distance. Order 1 or 2
    gives that mean's derivative over time.

    The times never fall. A value that is NaN does not count, and where none is in reach the result is NaN. The work
   does not depend on sigma.
*/
std::vector<double> smoothUneven (std::span<const double> times, std::span<const double> values, double sigma,
                                  double radius, int order);
} // namespace faltung
