#include "Base/Threads.h"
#include "Kernels/Making.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Measuring/OctaveBank.h"
#include "Kernels/Shaping/Biquad.h"
#include "Support/InstructionSets.h"

namespace faltung::test
{
namespace
{
/** The difference equation of a section, as a textbook has it. */
Signal throughSection (const Biquad& f, const Signal& x)
{
    Signal y (x.size());
    const auto past = [] (const Signal& signal, std::size_t n, std::size_t back)
    { return n < back ? 0 : signal[n - back]; };

    for (std::size_t n = 0; n < x.size(); ++n)
        y[n] =
            f.b0 * x[n] + f.b1 * past (x, n, 1) + f.b2 * past (x, n, 2) - f.a1 * past (y, n, 1) - f.a2 * past (y, n, 2);

    return y;
}
} // namespace

TEST_CASE ("Octaves that are filtered side by side have the energy that each has alone", "[kernels]")
{
    const ImpulseResponse ir { noises (GENERATE (1U, 2U, 5U), 1000, 1), 48000 };
    const Signal centers { 62.5, 125, 250, 500, 1000, 2000, 4000, 8000, 16000 };
    Signals expected (centers.size(), Signal (900));

    for (std::size_t band = 0; band < centers.size(); ++band)
    {
        for (auto taps : ir.channels)
        {
            for (const auto& section : Biquad::bandPass (centers[band] / ir.rate, 1))
                taps = throughSection (section, taps);

            for (std::size_t n = 0; n < 900; ++n)
                expected[band][n] += 9 * taps[n] * taps[n];
        }
    }

    onEveryInstructionSet ([&] { CHECK (errorDb (energyInOctaves (ir, centers, 900, 3), expected) < -180); });
}

TEST_CASE ("The largest magnitude is found between the bins, in whichever path has it", "[kernels]")
{
    // A complex tone of N samples has a magnitude of N at its frequency, and a real one half of that.
    const std::size_t frames = GENERATE (4000U, 30000U), loudest = GENERATE (0U, 3U, 5U);
    ImpulseResponse ir { {}, 48000 };

    for (std::size_t c = 0; c < 6; ++c)
        ir.channels.push_back (sine (frames, 0.2 + 0.0123 * static_cast<double> (c), c == loudest ? 1 : 0.997));

    CHECK_NEAR (largestMagnitude (ir) / static_cast<double> (frames), 0.5, 0.0007);

    const auto gain = powerGain (ir, 24000);
    CHECK (gain.largestMagnitude == (frames == 4000 ? std::optional (largestMagnitude (ir)) : std::nullopt));
}

TEST_CASE ("A wide set gets the same taps on any number of threads", "[kernels][threads]")
{
    const auto* words = GENERATE ("min-phase=true", "smooth-tone=1");
    const auto paths = noises (14, 300, 1);
    const auto alone = prepare (paths, words, 48000, 48000, 14).toIr();
    const ScopedThreads threads (3);
    CHECK (prepare (paths, words, 48000, 48000, 14).toIr().channels == alone.channels);
}
} // namespace faltung::test
