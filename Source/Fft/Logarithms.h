#pragma once

#include <cstddef>

namespace faltung
{
/** The vector routines that a cepstrum needs. A spectrum is `size` numbers, as a Transform lays them out. */
struct Logarithms
{
    /** The functions for the instruction set in use. */
    static Logarithms get();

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
