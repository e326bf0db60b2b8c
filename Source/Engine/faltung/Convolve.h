#pragma once

#include <vector>

namespace faltung
{
/** All a.size() + b.size() - 1 values of the convolution, or none if either is empty.

    The error is near the rounding error of the largest values, so a value far smaller than those has fewer good digits.
    Throws std::invalid_argument for a value that is NaN or infinite.
*/
std::vector<double> convolve (const std::vector<double>& a, const std::vector<double>& b);
} // namespace faltung
