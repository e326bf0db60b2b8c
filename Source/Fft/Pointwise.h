#pragma once

#include <cstddef>

namespace faltung
{
/** The vector routines that treat all points of a spectrum alike. A spectrum is `size` numbers, as a Transform lays
    them out. An array of real values for it has one for each point, in the same order.
*/
struct Pointwise
{
    /** The functions for the instruction set in use. */
    static Pointwise get();

    /** Adds each point's squared magnitude to its element of `powers`. */
    void (*addPowers) (const double* spectrum, std::size_t size, double* powers) noexcept;

    /** Multiplies each point by its element of `gains`, and by `scale`. */
    void (*multiply) (double* spectrum, std::size_t size, const double* gains, double scale) noexcept;

    /** Makes each point the real number whose square is its element of `powers`. */
    void (*setFromPowers) (double* spectrum, std::size_t size, const double* powers) noexcept;

    /** The largest squared magnitude. */
    double (*largestPower) (const double* spectrum, std::size_t size) noexcept;

    /** Replaces each point by `scale` times the logarithm of its squared magnitude, or of `least` if that is more. */
    void (*logPowers) (double* spectrum, std::size_t size, double least, double scale) noexcept;

    /** Replaces each point by `scale` times its complex exponential. */
    void (*complexExponentials) (double* spectrum, std::size_t size, double scale) noexcept;

    /** Replaces real numbers, of which there is a multiple of vectorFrames, by their exponentials. */
    void (*exponentials) (double* values, std::size_t count) noexcept;
};
} // namespace faltung
