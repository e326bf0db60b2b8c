#include "Plugin/Core/Rig.h"

namespace faltung::test
{
TEST_CASE ("Each shaping parameter changes the sound as its flag does", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (stereo);
    auto noisy = noises (2, 24000, 1);

    for (auto& taps : noisy)
        for (std::size_t n = 0; n < taps.size(); ++n)
            taps[n] *= std::max (0.003, std::pow (10.0, -3 * static_cast<double> (n) / 9000));

    rig.load (scratch, noisy, 44100);
    auto late = impulse (300, 200);
    append (late, decayingNoise (9000, 7000, 2));
    writeIr (scratch / "second.wav", { { late }, 48000 }, Overwrite::never);
    rig.loadFiles ({ scratch / "second.wav" }, IrSlot::second);
    rig.set (Param::lowCut, 100);
    const Signals click (2, impulse (30000));
    rig.instance.settle();
    auto before = rig.play (click);

    for (const auto& [param, value] : std::initializer_list<std::pair<Param, double>> {
             { Param::blend, 30 },     { Param::lineUp, 0 },           { Param::extendTail, 1 },
             { Param::decayLow, 150 }, { Param::lowCrossover, 400 },   { Param::decayHigh, 60 },
             { Param::direct, -60 },   { Param::highCrossover, 2000 }, { Param::early, 3 },
             { Param::late, -4 },      { Param::earlyTime, 0.03 },     { Param::bass, 5 },
             { Param::mid, -5 },       { Param::midFrequency, 700 },   { Param::treble, 2 },
             { Param::cutSlope, 1 },   { Param::flatten, 70 },         { Param::series, 1 },
             { Param::align, 1 },      { Param::smoothTone, 0.5 } })
    {
        INFO (specOf (param).name);
        rig.set (param, value);
        rig.instance.loader.exportPreset (scratch / "p.json");
        rig.instance.settle();
        rig.instance.reset();
        CHECK (rig.errorAgainstApplyDb (scratch, scratch / "p.json") < -120);

        rig.instance.reset();
        const auto after = rig.play (click);
        CHECK ((param == Param::align || errorDb (after, before) > -70));
        before = after;
    }

    Rig imported;
    imported.prepare (stereo);
    imported.loadPreset (scratch / "p.json");
    CHECK (imported.errorAgainstApplyDb (scratch, scratch / "p.json") < -120);
}

TEST_CASE ("A project holds the second IR too", "[plugin]")
{
    Rig rig, reopened;

    {
        const Scratch scratch;
        rig.load (scratch, { { 1, 0.5 } });
        rig.loadFiles ({ scratch.write ("second.txt", "0.5\n0\n-0.25\n") }, IrSlot::second);
    }

    rig.set (Param::series, 1);
    reopened.instance.restoreState (rig.instance.saveState());
    reopened.prepare (mono);
    CHECK (errorDb (reopened.play ({ impulse (5) })[0], { 0.5, 0.25, -0.25, -0.125, 0 }) < -125);

    reopened.command (&Instance::removeSecond);
    reopened.instance.reset();
    CHECK (errorDb (reopened.play ({ impulse (3) })[0], { 1, 0.5, 0 }) < -125);
}

TEST_CASE ("Predelay sync follows the tempo, and an export holds the time", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (mono);
    rig.load (scratch, { { 1 } });

    for (const auto& [note, tempo, seconds] : { std::tuple ("1/8", 120.0, 0.25),
                                                { "1/16 D", 90.0, 0.25 },
                                                { "1/4 T", 200.0, 0.2 },
                                                { "1/64", 75.0, 0.05 },
                                                { "1/1 D", 60.0, 2.0 } })
    {
        rig.set (Param::predelaySync, specOf (Param::predelaySync).parse (note).value_or (0));
        rig.instance.reset();
        const auto played = rig.play ({ impulse (100000) }, { true, false, false, tempo })[0];
        CHECK (errorDb (played, impulse (100000, static_cast<std::size_t> (std::lround (48000 * seconds)))) < -125);

        rig.instance.loader.exportPreset (scratch / "p.json");
        rig.instance.settle();
        CHECK (loadPreset (scratch / "p.json").settings.predelay == Quantity { seconds, Unit::seconds });
    }
}

TEST_CASE ("A longer decay does not bury the direct sound of an IR with two slopes", "[plugin]")
{
    const Scratch scratch;
    auto taps = decayingNoise (24000, 1500, 1);
    const auto slow = decayingNoise (24000, 24000, 2);
    std::transform (taps.begin(), taps.end(), slow.begin(), taps.begin(),
                    [] (double a, double b) { return a + 0.002 * b; });

    Rig rig;
    rig.prepare ({ 48000, 1, 1 });
    rig.load (scratch, { taps });
    rig.set (Param::decay, 200);
    rig.instance.settle();
    rig.instance.reset();

    const auto played = rig.play ({ impulse (24000) })[0];
    CHECK (peakOf (slice (played, 2400)) < 0.02 * peakOf (played));
    CHECK (energyOf (slice (played, 12000)) > 10 * energyOf (slice (taps, 12000)));
}
} // namespace faltung::test
