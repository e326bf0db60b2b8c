#include "Base/ArrayMath.h"
#include "Support/InstructionSets.h"

#include <cmath>
#include <numeric>

namespace faltung::test
{
TEMPLATE_TEST_CASE ("Sums of products and of squares of 1 to n equal their closed forms", "[fft]", float, double)
{
    onEveryInstructionSet (
        []
        {
            const auto math = ArrayMath<TestType>::get();
            std::vector<TestType> numbers (101), sums (100, 1);
            std::iota (numbers.begin(), numbers.end(), TestType (1));
            math.addSquares (sums.data(), numbers.data(), 2, 99);

            for (std::size_t n = 0; n < numbers.size(); ++n)
            {
                CHECK (6 * math.sumOfSquares (numbers.data(), n) == static_cast<TestType> (n * (n + 1) * (2 * n + 1)));
                CHECK (3 * math.dotProduct (numbers.data(), numbers.data() + 1, n)
                       == static_cast<TestType> (n * (n + 1) * (n + 2)));
            }

            for (std::size_t n = 1; n <= sums.size(); ++n)
                CHECK (4 * sums[n - 1] == static_cast<TestType> (n <= 99 ? 4 + n * n : 4));
        });
}

TEMPLATE_TEST_CASE ("The peak is found at every place, also before a NaN", "[fft]", float, double)
{
    onEveryInstructionSet (
        []
        {
            for (std::size_t at = 0; at < 77; ++at)
            {
                std::vector<TestType> values (77, 1);
                values[(at + 32) % 77] = NAN;
                values[at] = -3;
                CHECK (ArrayMath<TestType>::get().peak (values.data(), values.size()) == 3);
                CHECK (ArrayMath<TestType>::get().peak (values.data(), at) <= 1);
            }
        });
}
} // namespace faltung::test
