#include "Kernels/Making.h"
#include "Support/Fixtures.h"
#include "Support/Scratch.h"
#include <iterator>

namespace faltung::test
{
TEST_CASE ("A room, plate or spring that a project stored by its settings stays the same", "[kernels]")
{
    // A line of settings is followed by one with the inputs, and for each path its sum over a noise.
    std::istringstream stored (contentsOf (fixture ("models-version-4.txt")));
    std::size_t lines = 0;

    for (std::string words, numbers; std::getline (stored, words) && std::getline (stored, numbers); ++lines)
    {
        INFO (words);
        std::istringstream line (numbers);
        std::size_t inputs = 0;
        line >> inputs;

        const auto settings = settingsOf (words + " normalize=none");
        const Signal expected { std::istream_iterator<double> (line), {} };
        Signal sums;

        for (const auto& taps : makeKernel (settings, { modelSource (settings) }, 44100, inputs).toIr().channels)
        {
            double sum = 0;

            for (std::size_t n = 0; n < taps.size(); ++n)
                sum += taps[n] * (static_cast<double> (n * n % 1009) / 504 - 1);

            sums.push_back (sum);
        }

        CHECK (errorDb (sums, expected) < -115);
    }

    CHECK (lines == 7);
}
} // namespace faltung::test
