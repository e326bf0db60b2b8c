#include "Kernels/Making.h"

namespace faltung::test
{
TEST_CASE ("Cutting, reversing and delaying move the taps and change nothing else", "[kernels]")
{
    const Signal taps { 0, 1e-6, 3, -200, 5, 1e-7, 0 };
    CHECK (shaped (taps, "") == taps);
    CHECK (shaped (taps, "trim-silence=true") == Signal { 3, -200, 5 });
    CHECK (shaped (taps, "start=3") == Signal { -200, 5, 1e-7, 0 });
    CHECK (shaped (taps, "trim-silence=true start=1 reverse=true predelay=2") == Signal { 0, 0, 5, -200 });
    CHECK (shaped ({ 1 }, "predelay=10ms") == impulse (481, 480));
    CHECK (prepare ({ taps }, "align=peak").kernel.timeZero() == 3);
    CHECK (prepare ({ taps }, "start=1 align=4").kernel.timeZero() == 4);
    CHECK (prepare ({ { 1 }, { 2 }, { 3 } }, "ir-channels=3,1").toIr().channels == Signals { { 3 }, { 1 } });
}

TEST_CASE ("A cut end and a fade-in are half a cosine", "[kernels]")
{
    const auto cut = shaped (Signal (9600, 1), "length=100ms"), faded = shaped (Signal (9600, 1), "fade-in=1000");
    Signal expectedCut (4800, 1), expectedFade (9600, 1);

    for (std::size_t n = 1; n <= 240; ++n)
        expectedCut[4800 - n] = std::pow (std::sin (std::numbers::pi / 2 * static_cast<double> (n) / 241), 2);

    for (std::size_t n = 0; n < 1000; ++n)
        expectedFade[n] = std::pow (std::sin (std::numbers::pi / 2 * static_cast<double> (n) / 1000), 2);

    CHECK (errorDb (cut, expectedCut) < -280);
    CHECK (errorDb (faded, expectedFade) < -280);
}

TEST_CASE ("Stretching divides every frequency and multiplies every time", "[kernels]")
{
    const auto factor = GENERATE (0.25, 0.7, 4.0);
    auto taps = decayingNoise (2000, 1500, 1);
    taps.insert (taps.begin(), 2000, 0.0);
    const auto stretched = shaped (taps, "stretch=" + std::to_string (100 * factor));

    CHECK_NEAR (static_cast<double> (stretched.size()), 4000 * factor, 600);

    for (const auto hertz : frequencies (50, 4000, 9))
        CHECK (std::abs (responseAt (stretched, hertz / factor / 48000) / responseAt (taps, hertz / 48000) - 1.0)
               < 0.01);
}

TEST_CASE ("Minimum phase mirrors the zeros that lie outside the unit circle", "[kernels]")
{
    // (1 + 2z)(1 - 0.25z) becomes (2 + z)(1 - 0.25z).
    CHECK (errorDb (shaped ({ 1, 1.75, -0.5 }, "min-phase=true"), { 2, 0.5, -0.25 }) < -100);

    const auto taps = decayingNoise (3000, 2000, 2), least = shaped (taps, "min-phase=true");
    CHECK (energyOf (slice (least, 0, 50)) > 2 * energyOf (slice (taps, 0, 50)));

    for (const auto hertz : frequencies (20, 20000, 30))
        CHECK_NEAR (gainDbAt (least, hertz, 48000), gainDbAt (taps, hertz, 48000), 0.1);
}

TEST_CASE ("Decay scales the reverberation time", "[kernels]")
{
    const auto percent = GENERATE (25, 50, 150);
    const auto taps = shaped (decayingNoise (96000, 38400, 3), "decay=" + std::to_string (percent));
    CHECK_NEAR (plainT30 (taps, 48000) / 0.8, percent / 100.0, 0.03 * percent / 100);
}

TEST_CASE ("The cuts are second-order Butterworth filters", "[kernels]")
{
    const auto low = shaped ({ 1 }, "low-cut=100"), high = shaped ({ 1 }, "high-cut=3kHz");
    const auto warped = [] (double hertz) { return std::tan (std::numbers::pi * hertz / 48000); };

    for (const auto hertz : frequencies (20, 20000, 20))
    {
        CHECK_NEAR (gainDbAt (low, hertz, 48000), -10 * std::log10 (1 + std::pow (warped (100) / warped (hertz), 4)),
                    0.001);
        CHECK_NEAR (gainDbAt (high, hertz, 48000), -10 * std::log10 (1 + std::pow (warped (hertz) / warped (3000), 4)),
                    0.001);
    }
}

TEST_CASE ("Loudness keeps the power of pink noise, and peak brings the top to 0 dB", "[kernels]")
{
    const Signals channels { { 3, 2, -1 }, { 0.5, 0, 0 } };
    const auto loud = prepare (channels, "normalize=loudness").toIr().channels;
    double power = 0;

    for (const auto hertz : frequencies (20, 20000, 4000))
        power +=
            (std::norm (responseAt (loud[0], hertz / 48000)) + std::norm (responseAt (loud[1], hertz / 48000))) / 8000;

    CHECK_NEAR (power, 1, 0.001);
    CHECK_NEAR (loud[0][0] / loud[1][0], 6, 1e-12);
    CHECK_NEAR (prepare ({ { 1, 1 }, { 3, -1 } }, "normalize=peak").found.gainDb, -toDecibels (4), 0.001);

    // Two taps seconds apart have no color, and add their powers.
    auto far = impulse (200001);
    far.back() = 1;
    CHECK_NEAR (prepare ({ far }, "normalize=loudness").found.gainDb, -3.0103, 0.01);
}

TEST_CASE ("Trailing silence does not change the level, and silence alone is an error", "[kernels]")
{
    auto taps = decayingNoise (5000, 4000, 4);
    const auto before = prepare ({ taps }, "normalize=loudness").found.gainDb;
    taps.resize (500000);
    CHECK (prepare ({ taps }, "normalize=loudness").found.gainDb == before);
    CHECK_MENTIONS (errorOf ([] { shaped ({ 0, 0 }, "normalize=loudness"); }), "silent");
    CHECK_MENTIONS (errorOf ([] { shaped ({ 1, 0, 0 }, "start=1"); }), "silent");
    CHECK_MENTIONS (errorOf ([] { shaped ({ 1 }, "start=1s"); }), "past its end");
}

TEST_CASE ("An IR and a mask are convolved into one kernel", "[kernels]")
{
    const auto z = 1 + 2 * std::exp (-1.0) + 2 * std::exp (-4.0);
    const Signal classic { std::exp (-4.0) / z, std::exp (-1.0) / z, 1 / z, std::exp (-1.0) / z, std::exp (-4.0) / z };
    const auto both = prepare ({ { 1, -2, 4 } }, "gaussian=0.70710678 radius=2").kernel;

    CHECK (errorDb (both.path (0, 0), convolveDirectly ({ 1, -2, 4 }, classic)) < -150);
    CHECK (both.timeZero() == 2);

    for (const auto hertz : { 800, 6000, 9600, 9700, 15000, 24000 })
        CHECK_NEAR (gainDbAt (shaped ({ 1 }, "gaussian=" + std::to_string (hertz) + "Hz"), hertz, 48000), -3.0103,
                    hertz == 9600 ? 0.1 : 0.005);
}

TEST_CASE ("Each routing leads each channel where it belongs", "[kernels]")
{
    const Signals four { { 1 }, { 2 }, { 4 }, { 8 } };

    const auto gains = [] (const PreparedKernel& prepared)
    {
        Signal all;

        for (std::size_t i = 0; i < prepared.kernel.inputs(); ++i)
            for (std::size_t o = 0; o < prepared.kernel.outputs(); ++o)
                all.push_back (prepared.kernel.path (i, o).empty() ? 0 : prepared.kernel.path (i, o)[0]);

        return all;
    };

    CHECK (gains (prepare ({ { 3 } }, "", 48000, 48000, 2)) == Signal { 3, 0, 0, 3 });
    CHECK (gains (prepare ({ { 1 }, { 2 } }, "", 48000, 48000, 2)) == Signal { 1, 0, 0, 2 });
    CHECK (gains (prepare ({ { 1 }, { 2 } }, "routing=matrix", 48000, 48000, 2)) == Signal { 1, 2 });
    CHECK (gains (prepare (four, "", 48000, 48000, 2)) == Signal { 1, 2, 4, 8 });
    CHECK (gains (prepare (four, "routing=true-stereo")) == Signal { 5, 10 });
    CHECK_MENTIONS (errorOf ([&] { prepare (four, "", 48000, 48000, 3); }), "4 channels and the input has 3");

    // A sound from 60 degrees to the left is on one cardioid's axis, and 120 degrees off the other's.
    const Signals fromLeft { { std::sqrt (0.5) }, { 0.5 }, { std::sqrt (0.75) }, { 9 } };
    CHECK (errorDb (gains (prepare (fromLeft, "routing=b-format")), { 1, 0.25 }) < -280);
}
} // namespace faltung::test
