#pragma once

#include <cstdint>
#include <vector>

namespace faltung
{
/** A whole number with a sign and 64 bits of magnitude, so that it holds every int64_t and every uint64_t. */
struct Integer
{
    std::uint64_t magnitude = 0;
    bool negative = false; ///< Never for zero.

    bool operator== (const Integer&) const = default;
};

/** The convolution, with every digit right. Throws std::overflow_error if a value does not fit an Integer. */
std::vector<Integer> convolveExactly (const std::vector<Integer>& a, const std::vector<Integer>& b);
} // namespace faltung
