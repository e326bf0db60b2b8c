#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/State.h"
#include "Support/Fixtures.h"
#include "Support/RealTimeGuard.h"

namespace faltung::test
{
namespace
{
/** Noise that goes between loud and faint, and through the ducker's knee. */
Signals bursts (std::size_t channels, std::size_t frames)
{
    auto signals = noises (channels, frames, 3);

    for (auto& signal : signals)
        for (std::size_t n = 0; n < frames; ++n)
            signal[n] *= std::pow (10.0, -1.7 + 1.5 * std::sin (static_cast<double> (n) / 6000));

    return signals;
}
} // namespace

TEST_CASE ("The plugin and the command mix and duck alike", "[plugin]")
{
    const Scratch scratch;
    const auto layout = GENERATE (HostLayout {}, HostLayout { 44100, 1, 2 }, HostLayout { 48000, 6, 6 });
    Rig rig;

    for (const auto& [param, value] : { std::pair (Param::room, 0.3),
                                        { Param::wet, 4 },
                                        { Param::keepDry, GENERATE (0, 1) },
                                        { Param::duck, 15 },
                                        { Param::duckThreshold, -30 },
                                        { Param::duckRelease, 0.12 },
                                        { Param::fadeOut, 0.1 },
                                        { Param::smoothingRange, GENERATE (0, 2) } })
        rig.set (param, value);

    rig.prepare (layout);
    CHECK (rig.errorOfExportDb (scratch, bursts (layout.input.channels, 60000)) < -110);
}

TEST_CASE ("Ducking gives the same bits at any block size", "[plugin]")
{
    Rig rig;
    rig.loadPreset ("ducked-vocal");
    rig.prepare (stereo);
    const auto input = bursts (2, 50000), expected = rig.play (input, Rig::offline, 4096);

    for (const auto blockFrames : { 1U, 37U, 512U })
    {
        rig.instance.reset();
        CHECK ((rig.play (input, Rig::offline, blockFrames) == expected));
    }
}

TEST_CASE ("The mixing parameters build no kernel, and are safe on the audio thread", "[plugin]")
{
    Rig rig;
    rig.set (Param::room, 0.2);
    rig.prepare (stereo);
    const auto revision = rig.instance.patch.revision();
    Block block (noises (2, 1000, 1));
    std::size_t offenses = 0;

    for (const auto param : { Param::wet, Param::keepDry, Param::duck, Param::duckThreshold, Param::duckRelease })
    {
        const RealTimeGuard guard (offenses);
        rig.instance.patch.setNormalized (param, 0.75F);
        rig.instance.process (block.from (0), 1000, Rig::realTime);
    }

    CHECK ((offenses == 0 && rig.instance.patch.revision() == revision));
}

TEST_CASE ("The ducker goes on through a change of kernel, and the meter shows its reduction", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 1 } });
    rig.set (Param::duck, 20);
    rig.set (Param::duckRelease, 2);
    rig.prepare (mono);
    ++rig.instance.builder.watchers;
    rig.play ({ Signal (4800, 0.5) });
    CHECK_NEAR (static_cast<double> (rig.instance.duckMeter.take()), 20, 0.01);

    // A second later, the release has given back half, less its 46 ms of hold and smoothing.
    rig.load (scratch, { { -1 } }, 48000, "inverted.wav");
    const auto faint = rig.play ({ Signal (48000, 0.001) });
    CHECK_NEAR (toDecibels (faint[0].back() / -0.001), -10.46, 0.01);
}

TEST_CASE ("Length follows the tempo at any stretch, and an export holds the time", "[plugin]")
{
    const Scratch scratch;
    const auto stretch = GENERATE (100.0, 200.0);
    Rig rig;
    rig.load (scratch, { Signal (96000, 0.001) });
    rig.set (Param::stretch, stretch);
    rig.set (Param::lengthSync, specOf (Param::lengthSync).parse ("1/4").value_or (0));
    rig.prepare (mono);

    for (const auto tempo : { 120.0, 75.0 })
    {
        rig.play ({ Signal (64) }, { .isOffline = true, .tempo = tempo });
        rig.instance.reset();
        const auto heard = rig.play ({ impulse (60000) }, Rig::offline)[0];
        const auto frames = std::count_if (heard.begin(), heard.end(), [] (double tap) { return tap > 1e-6; });
        CHECK_NEAR (static_cast<double> (frames) / 48000, 60 / tempo, 0.001);
    }

    CHECK (rig.errorOfExportDb (scratch) < -110);
    CHECK_NEAR (loadPreset (scratch / "exported.json").settings.length.value, 0.8 * 100 / stretch, 1e-6);
}

TEST_CASE ("A preset's decay time becomes a percentage", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (stereo);
    rig.loadPreset (fixture ("preset-version-5.json"));
    CHECK ((rig.get (Param::decay) == 75 && rig.get (Param::duckRelease) == 0.35 && rig.get (Param::fadeOut) == 0.04));

    writeIr (scratch / "hall.wav", { { decayingNoise (48000, 24000, 1) }, 48000 }, Overwrite::never);
    rig.loadPreset (scratch.write ("timed.json", R"({ "ir": "hall.wav", "decay": "250ms" })"));
    CHECK_NEAR (rig.get (Param::decay), 50, 2);
    CHECK (rig.errorAgainstApplyDb (scratch, scratch / "timed.json") < -90);
}

TEST_CASE ("A locked Mix keeps the dry signal of a preset off a send, and Init is a new instance", "[plugin]")
{
    Rig rig;
    rig.set (Param::mix, 100);
    rig.instance.lockMix (true);
    rig.loadPreset ("ducked-vocal");
    CHECK ((rig.instance.patch.parameters().gains().dry == 0 && rig.get (Param::duck) > 0));

    rig.instance.lockMix (false);
    rig.loadPreset ("init");
    CHECK ((rig.instance.patch.get().toSettings ({}) == Patch {}.toSettings ({})));
}

TEST_CASE ("A state of version 5 opens whole", "[plugin]")
{
    const auto patch = loadState (contentsOf (fixture ("state-version-5.bin"))).patch;
    const auto settings = patch.toSettings ({});
    CHECK ((settings.wet.value == -3 && settings.keepDry && settings.duck.value == 9
            && settings.duckThreshold.value == -30));
    CHECK ((settings.duckRelease.value == 0.35 && settings.fadeOut.value == 0.04 && settings.length.value == 0.5));
}

} // namespace faltung::test
