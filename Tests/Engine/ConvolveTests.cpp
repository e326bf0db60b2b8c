#include "Engine/ExactConvolve.h"
#include "Engine/faltung/faltung.h"
#include "Support/InstructionSets.h"
#include "Support/Signals.h"

namespace faltung::test
{
namespace
{
std::vector<Integer> toIntegers (const std::vector<std::int64_t>& values)
{
    std::vector<Integer> integers (values.size());
    std::transform (values.begin(), values.end(), integers.begin(),
                    [] (auto value) {
                        return Integer { static_cast<std::uint64_t> (std::abs (value)), value < 0 };
                    });
    return integers;
}
} // namespace

TEST_CASE ("convolve() multiplies polynomials", "[engine]")
{
    CHECK (convolve ({ 1, 2, 3 }, { 4, 5 }) == Signal { 4, 13, 22, 15 });
    CHECK (convolve ({}, { 1 }).empty());
    CHECK_THROWS_AS (convolve ({ 1, NAN }, { 1 }), std::invalid_argument);

    for (const auto& [m, n] : { std::pair (1U, 50000U), { 300U, 301U }, { 20000U, 4097U } })
    {
        const auto a = noise (m, 1), b = noise (n, 2), expected = convolveDirectly (a, b);
        onEveryInstructionSet ([&] { CHECK (errorDb (convolve (a, b), expected) < -280); });
    }
}

TEST_CASE ("Integers are convolved exactly, past where doubles are", "[engine]")
{
    const auto [length, bitsA, bitsB] = GENERATE (std::tuple (3U, 30, 30), std::tuple (3000U, 25, 25),
                                                  std::tuple (3000U, 49, 1), std::tuple (5000U, 4, 4));
    const auto allLargest = GENERATE (false, true);
    std::mt19937_64 random (length);
    std::vector<std::int64_t> a (length), b (length), expected (2 * length - 1);

    for (auto [values, bits] : { std::pair (&a, bitsA), std::pair (&b, bitsB) })
        for (auto& value : *values)
            value = allLargest ? (std::int64_t { 1 } << bits) - 1 : static_cast<std::int64_t> (random()) >> (63 - bits);

    for (std::size_t i = 0; i < length; ++i)
        for (std::size_t j = 0; j < length; ++j)
            expected[i + j] += a[i] * b[j];

    onEveryInstructionSet ([&]
                           { CHECK ((convolveExactly (toIntegers (a), toIntegers (b)) == toIntegers (expected))); });
}

TEST_CASE ("Exact convolution goes up to 64 bits and refuses more", "[engine]")
{
    CHECK ((convolveExactly ({ { 0xffffffff } }, { { 0x100000001, true } })
            == std::vector<Integer> { { UINT64_MAX, true } }));
    CHECK_THROWS_AS (convolveExactly ({ { 1ULL << 32 } }, { { 1ULL << 32 } }), std::overflow_error);
    CHECK_THROWS_AS (
        convolveExactly (std::vector<Integer> (4096, { 1ULL << 26 }), std::vector<Integer> (4096, { 1ULL << 26 })),
        std::overflow_error);
}

TEST_CASE ("A kernel refuses what is past its limits, and stays as it was", "[engine]")
{
    CHECK_THROWS_AS (Kernel (0, 1), std::invalid_argument);
    CHECK_THROWS_AS (Kernel (1, 65), std::invalid_argument);

    Kernel kernel (2, 1);
    kernel.setPath (1, 0, { 1, 2 });
    CHECK_THROWS_AS (kernel.setPath (0, 1, { 1 }), std::out_of_range);
    CHECK_THROWS_AS (kernel.setPath (1, 0, { INFINITY }), std::invalid_argument);
    CHECK_THROWS_AS (kernel.setPath (1, 0, Signal (Kernel::maxTapsPerPath + 1)), std::length_error);
    CHECK (kernel.path (1, 0) == Signal { 1, 2 });
    CHECK (kernel.path (0, 0).empty());
}
} // namespace faltung::test
