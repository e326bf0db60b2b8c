#include "Engine/ExactConvolve.h"

#include "Fft/Arithmetic.h"
#include "Fft/Transform.h"

#include <bit>
#include <cmath>
#include <stdexcept>
#include <string>

// The operands are cut into digits so small that the floating-point convolution of two rows of digits is off by less
// than a half, and so rounds to the truth. The rows' products are then added up in integers.
namespace faltung
{
namespace
{
std::size_t digitCount (const std::vector<Integer>& values, unsigned digitBits)
{
    std::uint64_t all = 1;

    for (const auto& value : values)
        all |= value.magnitude;

    return divideRoundingUp (static_cast<std::size_t> (64 - std::countl_zero (all)), digitBits);
}

/** Percival's bound (Mathematics of Computation 72, 2003, theorem 5.1) for a convolution by transforms of n levels is
    |x| |y| ((1 + u)^3n (1 + u sqrt 5)^(3n + 1) (1 + t)^3n - 1), with u the unit roundoff and t the twiddles' error.

    Ours are products of two results of unitRoot(), so t < 8u. Summing `terms` products in the spectrum adds two
    roundings a term to each part. The factor 1.01 covers the higher orders of the powers.
*/
double errorBound (double normProduct, std::size_t points, std::size_t terms)
{
    const auto levels = std::log2 (static_cast<double> (points));
    const auto count = static_cast<double> (terms);
    const auto roundings = 3 * levels * (1 + 8) + (3 * levels + 1) * std::sqrt (5.0) + 3 * count;
    return count * normProduct * roundings * 0x1p-53 * 1.01;
}

unsigned chooseDigitBits (const std::vector<Integer>& a, const std::vector<Integer>& b, std::size_t points)
{
    const auto rootOfSizes = std::sqrt (static_cast<double> (a.size()) * static_cast<double> (b.size()));

    for (unsigned bits = 24; bits > 0; --bits)
        if (errorBound (std::ldexp (rootOfSizes, 2 * static_cast<int> (bits)), points,
                        std::min (digitCount (a, bits), digitCount (b, bits)))
            < 0.5)
            return bits;

    throw std::length_error ("the lists are too long to convolve exactly");
}

std::vector<AlignedBuffer<double>> digitSpectra (const std::vector<Integer>& values, unsigned digitBits,
                                                 const Transform<double>& transform)
{
    std::vector<AlignedBuffer<double>> spectra;
    std::vector<double> digits (roundUp (values.size(), vectorFrames));

    for (std::size_t row = 0, rows = digitCount (values, digitBits); row < rows; ++row)
    {
        for (std::size_t n = 0; n < values.size(); ++n)
        {
            const auto digit =
                static_cast<double> ((values[n].magnitude >> (row * digitBits)) & ((1U << digitBits) - 1));
            digits[n] = values[n].negative ? -digit : digit;
        }

        auto* spectrum = spectra.emplace_back (transform.spectrumSize()).data();
        transform.forward ({ digits.data(), digits.size(), spectrum, spectrum, transform.tileSize() });
    }

    return spectra;
}

/** A number in two's complement that arrives a digit at a time from the lowest, and of which 64 bits are kept. */
struct Accumulator
{
    std::int64_t carry = 0;
    std::uint64_t low = 0;
    bool highHasOne = false, highHasZero = false;

    void add (std::int64_t amount, std::size_t firstBit, unsigned digitBits)
    {
        const auto mask = (std::uint64_t { 1 } << digitBits) - 1;
        const auto digit = static_cast<std::uint64_t> (carry + amount) & mask;
        carry = (carry + amount) >> digitBits;

        if (firstBit < 64)
            low |= digit << firstBit;

        const auto kept = std::min<std::size_t> (digitBits, firstBit < 64 ? 64 - firstBit : 0);
        highHasOne = highHasOne || (digit >> kept) != 0;
        highHasZero = highHasZero || ((~digit & mask) >> kept) != 0;
    }

    /** Once at least 64 bits have been added. */
    bool fits() const { return carry == 0 ? ! highHasOne : (carry == -1 && ! highHasZero && low != 0); }
    Integer value() const { return { carry < 0 ? ~low + 1 : low, carry < 0 }; }
};
} // namespace

std::vector<Integer> convolveExactly (const std::vector<Integer>& a, const std::vector<Integer>& b)
{
    if (a.empty() || b.empty())
        return {};

    const auto size = a.size() + b.size() - 1;
    const Transform<double> transform (std::max (Transform<double>::minPoints, std::bit_ceil (size) / 2));
    const auto digitBits = chooseDigitBits (a, b, transform.points());
    const auto aRows = digitSpectra (a, digitBits, transform), bRows = digitSpectra (b, digitBits, transform);

    AlignedBuffer<double> spectrum (transform.spectrumSize()), row (transform.spectrumSize());
    std::vector<Accumulator> totals (size);

    for (std::size_t place = 0; place < aRows.size() + bRows.size() - 1 || place * digitBits < 64; ++place)
    {
        std::vector<ProductSum<double>> sums;

        for (std::size_t i = 0; i < aRows.size() && i <= place; ++i)
            if (place - i < bRows.size())
                sums.push_back (
                    { aRows[i].data(), 1, 0, bRows[place - i].data(), 1, 1, spectrum.data(), ! sums.empty() });

        if (! sums.empty())
        {
            Arithmetic<double>::get().sumProducts (sums.data(), sums.size(), 0, transform.tiles());
            transform.inverse ({ spectrum.data(), row.data(), row.data() + transform.points(), 0 });
        }

        for (std::size_t n = 0; n < size; ++n)
            totals[n].add (sums.empty() ? 0 : std::llround (row.data()[n] / static_cast<double> (transform.points())),
                           place * digitBits, digitBits);
    }

    std::vector<Integer> result;
    result.reserve (size);

    for (const auto& total : totals)
    {
        if (! total.fits())
            throw std::overflow_error ("value " + std::to_string (result.size() + 1)
                                       + " of the result does not fit in 64 bits");

        result.push_back (total.value());
    }

    return result;
}
} // namespace faltung
