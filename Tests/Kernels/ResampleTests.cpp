#include "Kernels/Making.h"

namespace faltung::test
{
TEST_CASE ("Resampling keeps the magnitude response to 0.1 dB", "[kernels]")
{
    const auto from = GENERATE (44100.0, 48000.0, 96000.0, 192000.0),
               to = GENERATE (44100.0, 48000.0, 88200.0, 192000.0);
    const std::string more = GENERATE ("", "normalize=loudness", "normalize=peak", "align=peak");
    auto late = decayingNoise (1500, 1000, 5);
    late.insert (late.begin(), 700, 0.0);

    for (const auto& taps : { Signal { 1 }, Signal { 1, -0.6, 0.2 }, decayingNoise (1000, 300, 6), late })
    {
        const auto original = shaped (taps, more, from, from), resampled = shaped (taps, more, from, to);
        double worst = 0;

        for (const auto hertz : frequencies (20, 18000, 60))
            worst = std::max (worst, std::abs (gainDbAt (resampled, hertz, to) - gainDbAt (original, hertz, from)));

        INFO (from << " to " << to << ", " << taps.size() << " taps " << more);
        CHECK (worst < 0.1);
    }
}

TEST_CASE ("Resampling keeps the timing to the frame", "[kernels]")
{
    const auto peakAt = [] (const Signal& taps)
    { return static_cast<double> (ImpulseResponse { { taps } }.peakFrame()); };
    CHECK (peakAt (shaped (impulse (9000, 4410), "", 44100, 48000)) == 4800);
    CHECK (peakAt (shaped (impulse (100), "", 44100, 48000)) == 0);

    const auto aligned = prepare ({ impulse (9, 4) }, "align=peak", 44100, 96000).kernel;
    CHECK (peakAt (aligned.path (0, 0)) == static_cast<double> (aligned.timeZero()));
}

TEST_CASE ("Half wet, an IR at another rate sounds as it does at its own", "[kernels]")
{
    const auto from = GENERATE (44100.0, 48000.0, 96000.0), to = GENERATE (44100.0, 48000.0, 96000.0);
    auto cabinet = shaped (shaped (decayingNoise (600, 400, 7), "high-cut=5kHz low-cut=80", from, from),
                           "min-phase=true normalize=peak", from, from);
    auto click = decayingNoise (4000, 3000, 8);
    std::transform (click.begin(), click.end(), click.begin(), [] (double tap) { return tap / 100; });
    click[0] = 1;

    for (const auto& taps : { impulse (1), impulse (50, 1), impulse (50, 2), impulse (50, 7), cabinet, click })
    {
        const auto prepared = prepare ({ taps }, "mix=50", from, to);
        double worst = 0;

        for (const auto center : frequencies (25, 10000, 27))
        {
            double own = 0, other = 0;

            for (const auto hertz : frequencies (center / 1.12, center * 1.12, 12))
            {
                own += std::norm (1.0 + responseAt (taps, hertz / from));
                other += std::norm (1.0 + responseAt (prepared.kernel.path (0, 0), hertz / to));
            }

            worst = std::max (worst, std::abs (10 * std::log10 (other / own)));
        }

        INFO (from << " to " << to << ", " << taps.size() << " taps, peak at "
                   << ImpulseResponse { { taps } }.peakFrame());
        CHECK (worst < 0.7);
        CHECK (prepared.warnings (true).empty());
        CHECK (prepared.kernel.timeZero() == 0);
    }
}

TEST_CASE ("Lining up puts no peak above the band, and says so where it costs a delay", "[kernels]")
{
    const auto from = GENERATE (8000.0, 44100.0, 96000.0, 384000.0), to = GENERATE (16000.0, 48000.0, 192000.0);
    const auto at = GENERATE (0U, 1U, 3U);
    const auto prepared = prepare ({ impulse (10, at) }, "mix=50", from, to);
    const auto& taps = prepared.kernel.path (0, 0);
    const auto band = std::min (from, to) / 2;
    INFO (from << " to " << to << ", tap " << at);

    for (const auto hertz : frequencies (20, to / 2, 400))
        CHECK ((hertz < 0.75 * band ? std::abs (gainDbAt (taps, hertz, to)) < 0.1 : gainDbAt (taps, hertz, to) < 6.1));

    const auto low = band / 20;
    const auto late = -std::arg (responseAt (taps, low / to)) / (2 * std::numbers::pi * low) * to - at * to / from;
    CHECK ((std::abs (late) > 0.6 * std::max (1.0, to / from)) == ! prepared.warnings (true).empty());
}
} // namespace faltung::test
