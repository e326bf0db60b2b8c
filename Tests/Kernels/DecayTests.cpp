#include "Kernels/Making.h"
#include "Kernels/Measuring/Decay.h"

namespace faltung::test
{
namespace
{
/** A decay as it is measured and then edited. Lengths are in reverberation times. */
struct Recording
{
    enum class Fade : std::uint8_t
    {
        linear,
        cosine,
        exponential
    };

    static constexpr double rate = 16000;

    double rt60 = 1, length = 3, noiseDb = -60, leadInSeconds = 0, fadedFraction = 0;
    Fade fade = Fade::linear;
    std::size_t trailingZeros = 0;

    std::size_t leadIn() const { return static_cast<std::size_t> (leadInSeconds * rate); }

    Signal taps() const
    {
        const auto frames = static_cast<std::size_t> (length * rt60 * rate);
        auto all = decayingNoise (frames, rt60 * rate, 1);
        all.insert (all.begin(), leadIn(), 0.0);
        const auto hiss = noise (all.size(), 2);
        const auto hissLevel = std::pow (10.0, noiseDb / 20), fadeFrames = fadedFraction * static_cast<double> (frames);

        for (std::size_t n = 0; n < all.size(); ++n)
        {
            all[n] += hissLevel * hiss[n];

            if (const auto left = static_cast<double> (all.size() - n) / fadeFrames; left < 1)
                all[n] *= fade == Fade::linear
                              ? left
                              : (fade == Fade::cosine ? std::pow (std::sin (std::numbers::pi / 2 * left), 2)
                                                      : std::pow (1000.0, left - 1));
        }

        all.resize (all.size() + trailingZeros);
        return all;
    }

    DecayCurve measure() const { return DecayCurve (ImpulseResponse { { taps() }, rate }); }
};
} // namespace

TEST_CASE ("The measures of a decay are those of ISO 3382, also above a noise floor", "[kernels]")
{
    auto taps = decayingNoise (144000, 48000, 1);
    const auto floorDb = GENERATE (-200.0, -55.0);
    const auto hiss = noise (taps.size(), 2);

    for (std::size_t n = 0; n < taps.size(); ++n)
        taps[n] += std::pow (10.0, floorDb / 20) * hiss[n];

    const DecayCurve curve (ImpulseResponse { { taps }, 48000 });
    CHECK_NEAR (curve.edt().value_or (0), 1, 0.04);
    CHECK_NEAR (curve.t20().value_or (0), 1, 0.02);
    CHECK_NEAR (curve.t30().value_or (0), 1, 0.03);

    // Of an exponential decay, the energy after t is 10^(-6 t / RT60).
    CHECK_NEAR (curve.clarity (0.05).value_or (99), 10 * std::log10 (std::pow (10.0, 0.3) - 1), 0.2);
    CHECK_NEAR (curve.clarity (0.08).value_or (99), 10 * std::log10 (std::pow (10.0, 0.48) - 1), 0.2);
}

TEST_CASE ("A decay that is too noisy or too short has no reverberation time", "[kernels]")
{
    auto taps = decayingNoise (96000, 48000, 3);
    const auto hiss = noise (taps.size(), 4);
    std::transform (taps.begin(), taps.end(), hiss.begin(), taps.begin(),
                    [] (double tap, double x) { return tap + 0.05 * x; });

    CHECK_FALSE (DecayCurve (ImpulseResponse { { taps }, 48000 }).t30());
    CHECK_FALSE (DecayCurve (ImpulseResponse { { { 1.0 } }, 48000 }).reverberationTime());
}

TEST_CASE ("The onset, the noise floor and the decay are found through a lead-in, noise, a fade and zeros", "[kernels]")
{
    using enum Recording::Fade;
    Recording take;
    take.rt60 = GENERATE (0.4, 1.2);
    take.length = GENERATE (2.5, 5.0);
    take.noiseDb = GENERATE (-30.0, -40.0, -50.0, -70.0, -90.0);
    take.fadedFraction = GENERATE (0.0, 0.1, 0.4, 0.7, 1.0);
    take.fade = GENERATE (linear, cosine, exponential);
    take.leadInSeconds = take.rt60 < 1 ? 0.7 : 0;
    take.trailingZeros = take.length < 3 ? 9000 : 0;

    // Over all of the file, a fade that is straight in decibels is just a quicker decay.
    if (take.fade == exponential && take.fadedFraction > 0.7)
        return;

    INFO (take.rt60 << " s, " << take.length << " times as long, noise at " << take.noiseDb << " dB, fade "
                    << static_cast<int> (take.fade) << " over " << take.fadedFraction);
    const auto curve = take.measure();
    const auto time = curve.reverberationTime();
    CHECK_NEAR (static_cast<double> (curve.onset()), static_cast<double> (take.leadIn()), 4);

    // Noise that falls straight in decibels, and half as fast as the decay or more, is the same as a second slope.
    const auto isSecondSlope =
        take.fade == exponential && take.fadedFraction > 0.5 && take.fadedFraction * take.length < 2;

    // T20 needs the noise 35 dB down.
    if (take.noiseDb <= -50 || (! isSecondSlope && (time || take.noiseDb <= -40)))
        CHECK_NEAR (time.value_or (0) / take.rt60, 1, take.fadedFraction > 0.4 ? 0.1 : 0.05);

    if (take.length * (1 - take.fadedFraction) * 60 > 30 - take.noiseDb)
        CHECK_NEAR (toDecibels (curve.noiseFloor().value_or (0) * std::numbers::sqrt3), take.noiseDb, 1.5);
}

TEST_CASE ("Under a strong direct sound the time is the decay's, or none", "[kernels]")
{
    const auto directDb = GENERATE (5.0, 15.0, 20.0, 30.0), noiseDb = GENERATE (-5.0, -12.0, -20.0, -30.0, -45.0);
    auto taps = Recording { 1.5, 2, noiseDb }.taps();
    taps[0] = std::sqrt (energyOf (decayingNoise (48000, 24000, 1))) * std::pow (10.0, directDb / 20);
    const auto time = DecayCurve (ImpulseResponse { { taps }, Recording::rate }).reverberationTime();
    INFO ("direct " << directDb << " dB, noise " << noiseDb << " dB");

    if (time || (noiseDb < -40 && directDb < 30))
        CHECK_NEAR (time.value_or (0), 1.5, 0.1);
}

TEST_CASE ("A decay that is cut before the noise gives its time or none, and no noise floor", "[kernels]")
{
    using enum Recording::Fade;
    Recording take;
    take.noiseDb = -90;
    take.length = GENERATE (0.2, 0.35, 0.5, 0.75, 1.0, 1.2);
    take.fadedFraction = GENERATE (0.0, 0.1, 0.3, 0.5);
    take.fade = GENERATE (linear, cosine, exponential);

    INFO (take.length << " s, fade " << static_cast<int> (take.fade) << " over " << take.fadedFraction);
    const auto curve = take.measure();
    const auto time = curve.reverberationTime();
    CHECK_FALSE (curve.noiseFloor());

    if (time || take.length * (1 - take.fadedFraction) >= 0.75)
        CHECK_NEAR (time.value_or (0), 1, 0.08);
}

TEST_CASE ("Decay scales the true time of a faded take, and warns where it has to go by a rough one", "[kernels]")
{
    const auto halved = [] (const Recording& take)
    { return prepare ({ take.taps() }, "decay=50", Recording::rate, Recording::rate); };
    const auto faded = halved ({ 1, 3, -45, 0, 0.6 }), noisy = halved ({ 1, 3, -28 });

    CHECK_NEAR (plainT30 (faded.kernel.path (0, 0), Recording::rate), 0.5, 0.02);
    CHECK (faded.warnings (true).empty());
    CHECK_NEAR (plainT30 (noisy.kernel.path (0, 0), Recording::rate), 0.5, 0.05);
    REQUIRE (noisy.warnings (true).size() == 1);
    CHECK_MENTIONS (noisy.found.warnings[0].text, "rough");
}

TEST_CASE ("The start 'onset' is 1 ms before the first frame of any channel within 20 dB of the peak", "[kernels]")
{
    Signals channels { impulse (1000, 600), Signal (1000) };
    channels[0][100] = 0.09;
    channels[1][500] = -0.11;

    CHECK (prepare (channels, "start=onset").toIr().channels
           == Signals { slice (channels[0], 452), slice (channels[1], 452) });
    CHECK (shaped (impulse (90, 10), "start=onset") == impulse (90, 10));
    CHECK (shaped (impulse (900, 800), "start=onset trim-silence=true") == Signal { 1 });
}

TEST_CASE ("A cut that drops the peak and a lead-in that is left get a warning, and nothing else does", "[kernels]")
{
    const auto said = [] (const Signal& taps, const std::string& words)
    {
        const auto warnings = prepare ({ taps }, words, Recording::rate, Recording::rate).warnings (true);
        return warnings.empty() ? "" : warnings.front().message();
    };

    const auto late = Recording { 0.1, 2, -60, 1 }.taps();
    CHECK_MENTIONS (said (late, ""), "lead-in of 1 s");
    CHECK_MENTIONS (said (late, "start=500ms"), "lead-in of 500 ms");
    CHECK_MENTIONS (said (late, "trim-silence=true min-phase=true length=40ms"), "drops the peak");
    CHECK_MENTIONS (said (late, "start=1.1s"), "drops the peak");

    for (const auto* words :
         { "start=onset length=40ms", "start=0.8s", "min-phase=true", "align=peak", "reverse=true" })
        CHECK (said (late, words).empty());

    auto swell = Recording { 2, 1 }.taps();
    std::reverse (swell.begin(), swell.end());
    CHECK (said (swell, "").empty());
    CHECK (said (Recording { 1, 2, -60, 0.2 }.taps(), "").empty());

    // Here the noise reaches to 18 dB below the peak.
    auto noisy = Recording { 0.1, 2, -12, 1 }.taps();
    noisy[16000] = 2;
    CHECK_MENTIONS (said (noisy, "start=onset"), "`start` 15984");
    CHECK (Landmarks (ImpulseResponse { { noisy }, Recording::rate }).arrival == 16000);
}
} // namespace faltung::test
