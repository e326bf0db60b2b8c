#pragma once

#include <cstddef>

namespace faltung
{
/** Vector routines on plain arrays of any length and alignment. None allocates. */
template <typename T>
struct ArrayMath
{
    /** The functions for the instruction set in use. */
    static ArrayMath get();

    /** out = a * out + b * other. */
    void (*blend) (T* out, T a, const T* other, T b, std::size_t count) noexcept;

    /** Adds the square of each value, in multiples of `unit`, to its element of `sums`. */
    void (*addSquares) (T* sums, const T* in, T unit, std::size_t count) noexcept;

    T (*dotProduct) (const T* a, const T* b, std::size_t count) noexcept;

    /** The largest absolute value. NaN does not count. */
    T (*peak) (const T* in, std::size_t count) noexcept;

    T sumOfSquares (const T* in, std::size_t count) const noexcept { return dotProduct (in, in, count); }
};
} // namespace faltung
