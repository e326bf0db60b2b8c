#include "Engine/faltung/Convolve.h"
#include "Kernels/Making.h"
#include "Kernels/Sources/Capture.h"
#include "Kernels/Sources/Sweep.h"

namespace faltung::test
{
TEST_CASE ("A known system comes back from its sweep, at its level and its place", "[kernels]")
{
    const auto sweep = makeSweep (240000, 20, 20000, 48000);
    const auto noiseLevel = GENERATE (0.0, 3e-4), distortion = GENERATE (0.0, 0.03);
    Signals systems { impulse (2000), impulse (2000, 300) };
    systems[0][0] = 0.25;
    systems[1][340] = -0.4;
    systems[1][1999] = 0.2;

    auto played = sweep.channels[0];

    for (auto& x : played)
        x += distortion * (x * x - 0.125 + 4 * x * x * x - 0.75 * x); // the second and third harmonics alone

    ImpulseResponse recording { {}, 48000 };

    for (const auto& system : systems)
    {
        auto& channel = recording.channels.emplace_back (convolve (played, system));
        channel.resize (260000);
        const auto hiss = noise (channel.size(), 1);
        std::transform (channel.begin(), channel.end(), hiss.begin(), channel.begin(),
                        [=] (double x, double n) { return x + noiseLevel * n; });
    }

    const auto found = deconvolve (recording, sweep).ir;
    REQUIRE (found.channels.size() == 2);

    for (std::size_t c = 0; c < 2; ++c)
    {
        double worst = 0;

        for (const auto hertz : frequencies (50, 16000, 80))
            worst = std::max (
                worst, std::abs (gainDbAt (found.channels[c], hertz, 48000) - gainDbAt (systems[c], hertz, 48000)));

        INFO ("noise " << noiseLevel << ", distortion " << distortion);
        CHECK (worst < 0.2);
        CHECK (ImpulseResponse { { found.channels[c] } }.peakFrame() == 300 * c);
        CHECK (peakOf (slice (found.channels[c], 5000)) < 1e-3);
    }
}

TEST_CASE ("A sweep passes each octave in the same time", "[kernels]")
{
    const auto taps = makeSweep (480000, 20, 20480, 48000).channels[0];

    // In the second in which it rises from f to 2f it makes f / ln 2 cycles.
    for (const std::size_t second : { 3U, 8U })
    {
        double crossings = 0;

        for (auto n = second * 48000; n < (second + 1) * 48000; ++n)
            crossings += taps[n] < 0 && taps[n + 1] >= 0 ? 1 : 0;

        CHECK_NEAR (crossings, 20 * std::exp2 (second) / std::numbers::ln2, 1.5);
    }
}

TEST_CASE ("A recording that does not go with its sweep is refused", "[kernels]")
{
    const auto sweep = makeSweep (4800, 20, 20000, 48000);
    CHECK_MENTIONS (errorOf ([&] { deconvolve ({ { noise (9000, 1) }, 48000 }, sweep, { {}, 1 }); }), "channel 2");
    CHECK_MENTIONS (errorOf ([&] { deconvolve ({ { noise (100, 1) }, 48000 }, sweep, {}); }), "shorter");
    CHECK_MENTIONS (errorOf ([&] { deconvolve ({ { Signal (9000) }, 48000 }, sweep, {}); }), "silent");
}
} // namespace faltung::test
