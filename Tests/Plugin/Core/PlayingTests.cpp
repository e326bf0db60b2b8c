#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/IrCompression.h"

namespace faltung::test
{
namespace
{
/** The largest second difference, which for a pure tone is its amplitude times the square of its angular step. */
double sharpestBend (const Signal& signal)
{
    return peakOf (slice (convolveDirectly (signal, { 1, -2, 1 }), 2, signal.size() - 2));
}
} // namespace

TEST_CASE ("The plugin starts on a room at 30% mix", "[plugin]")
{
    Rig rig;
    rig.prepare (stereo);
    const auto output = rig.play ({ impulse (150000), impulse (150000) });
    const auto tailFrames = static_cast<std::size_t> (std::lround (rig.instance.builder.tailSeconds() * 48000));

    CHECK_NEAR (output[0][0], 0.7, 1e-3);
    CHECK (energyOf (slice (output[0], 24000)) > 1e-5);
    CHECK (peakOf (slice (output[0], tailFrames - 4800, 4800)) > 1e-7);
    CHECK (peakOf (slice (output[0], tailFrames)) < 1e-8);
}

TEST_CASE ("The tail is reported before a kernel can be built", "[plugin]")
{
    Rig source, rig;
    source.set (Param::room, 5);
    source.set (Param::stretch, 200);
    source.set (Param::predelay, 1);

    if (GENERATE (false, true))
    {
        rig.instance.builder.setOffline (true);
        rig.prepare (stereo);
    }

    rig.instance.restoreState (source.instance.saveState());
    source.prepare (stereo);
    CHECK_NEAR (rig.instance.builder.tailSeconds(), source.instance.builder.tailSeconds(), 0.01);
}

TEST_CASE ("At a high rate an IR is cut to what a path holds, with room for the predelay and the smoothing", "[plugin]")
{
    Patch patch { ParameterSet::initial(), { embedIr ({ { noise (50000, 1) }, 1000, "long" }, "") } };

    for (const auto& [param, value] : { std::pair (Param::source, 2),
                                        { Param::predelay, 2 },
                                        { Param::smoothingRange, 3 },
                                        { Param::normalize, 3 } })
        patch.parameters.setValue (param, value);

    patch.parameters.setValue (Param::sigma, 0.000005);
    const auto built = KernelMaker().make (patch, { 384000, 1, 1 });
    CHECK (built->prepared.kernel.length() > Kernel::maxTapsPerPath / 100 * 98);
    CHECK_FALSE (built->notice.isError);
    CHECK_MENTIONS (built->notice.wholeText(), "Setting Length to 40.7 s");
}

TEST_CASE ("An IR that does not fit is cut, with a notice that stays away once it is dismissed", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.set (Param::stretch, 400);
    rig.prepare ({ 1000, 1, 1 });
    rig.load (scratch, { noise (20000, 1) }, 1000);
    CHECK_MENTIONS (rig.instance.status().notice.text, "cut to 60.0 s");
    CHECK_FALSE (rig.instance.status().notice.isError);

    rig.instance.dismissNotice();
    rig.set (Param::predelay, 0.1);
    rig.instance.settle();
    CHECK (rig.instance.status().notice.text.empty());
}

TEST_CASE ("A snapshot makes no burst when a block falls between its gain and its kernel", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 100 } });
    rig.set (Param::gain, -40);
    rig.prepare (mono);
    auto output = rig.play ({ Signal (128, 1) })[0];

    rig.set (Param::gain, 0);
    append (output, rig.play ({ Signal (128, 1) })[0]);
    rig.set (Param::normalize, static_cast<double> (Normalize::peak));
    append (output, rig.play ({ Signal (4800, 1) })[0]);
    rig.instance.settle();
    append (output, rig.play ({ Signal (4800, 1) })[0]);

    CHECK_NEAR (peakOf (output), 1, 1e-4);
    CHECK_NEAR (output.back(), 1, 1e-4);
}

TEST_CASE ("Level and tone do not change with the host's rate", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.set (Param::mix, 100);
    rig.set (Param::room, 0.1);
    rig.set (Param::highCut, 6000);
    rig.set (Param::smoothingRange, 1);
    rig.set (Param::sigma, 0.00004);

    if (GENERATE (false, true))
        rig.load (scratch, { decayingNoise (500, 200, 1) }, 44100);

    std::vector<Signal> gains;

    for (const auto rate : { 44100.0, 48000.0, 96000.0, 192000.0 })
    {
        rig.prepare ({ rate, 1, 1 });
        const auto taps = rig.play ({ impulse (30000) })[0];
        gains.emplace_back();

        for (const auto hertz : { 40.0, 300.0, 1000.0, 3000.0, 6000.0 })
        {
            gains.back().push_back (gainDbAt (taps, hertz, rate));
            CHECK_NEAR (gains.back().back(), gains.front()[gains.back().size() - 1], 0.1);
        }
    }
}

TEST_CASE ("No change of any parameter clicks", "[plugin]")
{
    const auto [param, value] =
        GENERATE (std::pair (Param::mix, 0.0), std::pair (Param::gain, -20.0), std::pair (Param::width, 0.0),
                  std::pair (Param::bypass, 1.0), std::pair (Param::predelay, 0.005),
                  std::pair (Param::smoothingRange, 1.0), std::pair (Param::source, 0.0));
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 0, 0, -1 }, impulse (3) });
    rig.set (Param::mix, 80);
    rig.prepare (stereo);

    const auto tone = sine (30000, 100.0 / 48000);
    const auto original = rig.get (param);
    Signal output;

    for (std::size_t part = 0; part < 3; ++part)
    {
        rig.set (param, part == 1 ? value : original);
        rig.instance.settle();
        append (output, rig.play (Signals (2, slice (tone, part * 9970, 9970)))[0]);
    }

    // A ramp over 20 ms bends by 0.002 at most. A switch would bend by about 1.
    INFO (specOf (param).name);
    CHECK (sharpestBend (slice (output, 100)) < 0.003);
    CHECK (errorDb (slice (output, 15000, 960), slice (output, 600, 960)) > -20);
    CHECK (errorDb (slice (output, 24600, 960), slice (output, 600, 960)) < -100);
}

TEST_CASE ("A reverb rings on through a change", "[plugin]")
{
    Rig changed, steady;
    steady.set (Param::damping, 10);

    for (auto* rig : { &changed, &steady })
    {
        rig->prepare (mono);
        rig->play ({ impulse (24000) });
    }

    changed.set (Param::damping, 10);
    changed.instance.settle();
    CHECK (
        errorDb (slice (changed.play ({ Signal (24000) })[0], 2000), slice (steady.play ({ Signal (24000) })[0], 2000))
        < -100);
}

TEST_CASE ("An offline bounce is right from its first block, and repeats with automation", "[plugin]")
{
    const Scratch scratch;
    const auto input = noise (30000, 2), taps = decayingNoise (2000, 1500, 3);
    Signals bounces;

    for (int bounce = 0; bounce < 2; ++bounce)
    {
        Rig rig;
        rig.prepare (mono);
        writeIr (scratch / "taps.txt", { { taps }, 48000 }, Overwrite::allowed);
        rig.instance.builder.setOffline (true);
        rig.instance.loader.loadIr ({ scratch / "taps.txt" });
        rig.set (Param::mix, 100);
        bounces.emplace_back();

        for (std::size_t block = 0; block < 60; ++block)
        {
            rig.set (Param::predelay, 0.001 * static_cast<double> (std::clamp<std::size_t> (block, 9, 39) - 9));
            append (bounces.back(), rig.play ({ slice (input, 500 * block, 500) }, Rig::offline, 500)[0]);
            std::this_thread::sleep_for (std::chrono::milliseconds (bounce));
        }
    }

    const auto expected = convolveDirectly (input, taps);
    CHECK ((bounces[0] == bounces[1]));
    CHECK (errorDb (slice (bounces[0], 0, 5000), slice (expected, 0, 5000)) < -125);
    CHECK (errorDb (slice (bounces[0], 25000), slice (expected, 25000 - 1440, 5000)) < -125);
}

TEST_CASE ("Dry and wet cancel at the reported latency, which Sigma never changes", "[plugin]")
{
    const auto [range, latency] = GENERATE (std::pair (1, 176U), std::pair (2, 1764U), std::pair (3, 17640U));
    const Scratch scratch;
    const auto input = noise (30000, 4);

    // With a sigma far below a frame the Gaussian is one tap, so an IR of -1 is the dry signal upside down.
    Rig rig;
    rig.load (scratch, { { -1 } }, 44100);
    rig.set (Param::smoothingRange, range);
    rig.set (Param::sigma, 0);
    rig.set (Param::mix, 50);
    rig.prepare ({ 44100, 1, 1 });
    CHECK (rig.latency == latency);
    CHECK (peakOf (rig.play ({ input })[0]) < 1e-4);

    for (const auto sigma : { 0.0002, 0.005, 0.1 })
    {
        rig.set (Param::sigma, sigma);
        rig.set (Param::mix, 100);
        rig.instance.reset();
        rig.instance.settle();
        CHECK (rig.latency == latency);

        // The Gaussian is its own mirror image about the latency.
        const auto taps = slice (rig.play ({ impulse (40000) })[0], 0, 2 * latency + 1);
        CHECK (errorDb (Signal (taps.rbegin(), taps.rend()), taps) < -110);
        CHECK (peakOf (taps) > 0);
    }

    rig.set (Param::bypass, 1);
    rig.set (Param::gain, 12);
    rig.instance.reset();
    CHECK ((slice (rig.play ({ input })[0], latency) == slice (input, 0, 30000 - latency)));
}

TEST_CASE ("No old tail comes after a reset, a bypass or a new prepare", "[plugin]")
{
    Rig rig;
    rig.prepare (stereo);
    rig.play (noises (2, 9000, 5));
    const Signals silence (2, Signal (9000));

    SECTION ("reset")
    {
        rig.instance.reset();
    }

    SECTION ("prepare")
    {
        rig.prepare (stereo);
    }

    SECTION ("bypass")
    {
        rig.set (Param::bypass, 1);
        rig.play (noises (2, 2000, 6));
        rig.set (Param::bypass, 0);
    }

    CHECK ((rig.play (silence) == silence));
    rig.set (Param::room, 4);
    rig.instance.settle();
    CHECK ((rig.play (silence) == silence));
}

TEST_CASE ("NaN and infinity from the host count as zero", "[plugin]")
{
    auto clean = noises (2, 6000, 7), dirty = clean;
    clean[0][5] = clean[1][700] = clean[1][701] = 0;
    dirty[0][5] = NAN;
    dirty[1][700] = -INFINITY;
    dirty[1][701] = 3e38;

    Rig first, second;
    first.prepare (stereo);
    second.prepare (stereo);
    CHECK ((first.play (dirty) == second.play (clean)));
}

TEST_CASE ("An audition plays through the IR at any rate, ends, and stays out of a bounce", "[plugin]")
{
    const Scratch scratch;
    const Audition::Clip clip { Block ({ sine (4800, 0.01) }).channels[0], 48000 };
    Rig rig;
    rig.load (scratch, { { 0.5 } }, 96000);
    rig.prepare ({ 96000, 1, 1 });

    rig.instance.audition.play (&clip);
    const auto played = rig.play ({ Signal (20000) })[0];
    CHECK (errorDb (slice (played, 10, 9000), slice (sine (9600, 0.005, 0.5), 10, 9000)) < -80);
    CHECK (peakOf (slice (played, 9700)) < 1e-6);
    CHECK (rig.instance.audition.playing() == nullptr);

    rig.instance.audition.play (&clip);
    rig.instance.reset();
    CHECK (peakOf (rig.play ({ Signal (2000) }, Rig::offline)[0]) == 0);
}
} // namespace faltung::test
