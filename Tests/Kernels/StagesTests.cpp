#include "Base/Checkpoint.h"
#include "Kernels/MakeKernel.h"
#include "Support/Catch.h"
#include "Support/Signals.h"

namespace faltung::test
{
namespace
{
Sources someSource (unsigned seed)
{
    // With a noise floor, for --extend-tail.
    auto noisy = decayingNoise (4000, 1500, seed + 2);
    const auto floor = noise (4000, seed + 3);
    std::transform (noisy.begin(), noisy.end(), floor.begin(), noisy.begin(),
                    [] (double tap, double hiss) { return tap + hiss / 300; });

    return { std::make_shared<ImpulseResponse> (ImpulseResponse {
                 { decayingNoise (4000, 3000, seed), decayingNoise (4000, 3000, seed + 1) }, 44100, "test" }),
             {},
             seed % 2 == 0 ? std::make_shared<ImpulseResponse> (ImpulseResponse { { noisy }, 48000, "second" })
                           : nullptr };
}

/** Work is counted in checkpoints, which no load on the machine changes. */
template <typename Action>
std::size_t checkpointsIn (Action&& action)
{
    std::size_t count = 0;
    const ScopedCheck counting ([&] { ++count; });
    action();
    return count;
}
} // namespace

TEST_CASE ("Kept stages give the same taps after any change, and after a build that was cancelled", "[kernels]")
{
    const std::vector<std::array<const char*, 3>> choices { { "start", "0", "2ms" },
                                                            { "length", "off", "50ms" },
                                                            { "stretch", "100%", "120%" },
                                                            { "decay", "100%", "60%" },
                                                            { "reverse", "false", "true" },
                                                            { "min-phase", "false", "true" },
                                                            { "fade-in", "0", "5ms" },
                                                            { "low-cut", "off", "900Hz" },
                                                            { "high-cut", "off", "5kHz" },
                                                            { "normalize", "none", "auto" },
                                                            { "predelay", "0", "1ms" },
                                                            { "gaussian", "off", "2" },
                                                            { "align", "off", "peak" },
                                                            { "ir-channels", "1,2", "2,1" },
                                                            { "blend", "50%", "20%" },
                                                            { "series", "false", "true" },
                                                            { "line-up", "true", "false" },
                                                            { "extend-tail", "false", "true" },
                                                            { "decay-low", "100%", "50%" },
                                                            { "decay-high", "100%", "150%" },
                                                            { "low-crossover", "250", "500" },
                                                            { "high-crossover", "4k", "2k" },
                                                            { "direct", "0", "mute" },
                                                            { "early", "0", "-6" },
                                                            { "late", "0", "3" },
                                                            { "early-time", "80ms", "20ms" },
                                                            { "smooth-tone", "off", "1/3" },
                                                            { "flatten", "0", "50%" },
                                                            { "bass", "0", "3" },
                                                            { "mid", "0", "-3" },
                                                            { "mid-frequency", "1k", "2k" },
                                                            { "treble", "0", "3" },
                                                            { "cut-slope", "12", "24" } };

    std::mt19937 random (1);
    Settings settings { { "test" } };
    auto sources = someSource (1);
    double rate = 48000;
    KernelStages kept;

    for (unsigned round = 0; round < 400; ++round)
    {
        const auto& choice = choices[random() % choices.size()];
        const auto before = settings;
        findSetting (choice[0])->read (settings, choice[2]);

        if (settings == before)
            findSetting (choice[0])->read (settings, choice[1]);

        sources = round % 23 == 0 ? someSource (round) : sources;
        rate = round % 17 == 0 ? 92100 - rate : rate;

        try
        {
            const ScopedCheck cancelling ([left = random() % 60]() mutable
                                          { left-- == 0 ? throw Cancelled() : void(); });
            makeKernel (settings, sources, rate, 2, &kept);
        }
        catch (const Cancelled&) // NOLINT(bugprone-empty-catch)
        {}

        const auto again = makeKernel (settings, sources, rate, 2, &kept),
                   fresh = makeKernel (settings, sources, rate, 2);
        INFO ("round " << round << ", " << choice[0]);
        REQUIRE ((again.toIr() == fresh.toIr()));
        REQUIRE ((again.gainDb == fresh.gainDb && again.kernel.timeZero() == fresh.kernel.timeZero()));
    }
}

TEST_CASE ("A setting repeats only the stages that come after it", "[kernels]")
{
    Settings settings { { "test" } };
    settings.minPhase = true;
    const auto sources = someSource (1);
    KernelStages kept;
    const auto work = [&] { return checkpointsIn ([&] { makeKernel (settings, sources, 44100, 2, &kept); }); };

    const auto all = work();
    findSetting ("high-cut")->read (settings, "5kHz");
    const auto fromTone = work();
    findSetting ("predelay")->read (settings, "5ms");

    CHECK (fromTone < all / 2);
    CHECK (work() < fromTone / 2);

    settings.minPhase = false;

    for (const auto& [slow, value] :
         { std::pair ("extend-tail", "true"), { "decay-low", "50%" }, { "smooth-tone", "1/3" } })
    {
        auto changed = settings;
        const auto turn = [&] { return checkpointsIn ([&] { makeKernel (changed, sources, 44100, 2, &kept); }); };
        findSetting (slow)->read (changed, value);
        const auto first = turn();
        findSetting ("treble")->read (changed, "3");
        INFO (slow);
        CHECK (3 * turn() < 2 * first);
    }
}

TEST_CASE ("A turn of a band's decay does not split the IR again", "[kernels]")
{
    for (const auto* name : { "decay-low", "decay-high" })
    {
        Settings settings { { "test" } };
        const auto sources = someSource (1);
        KernelStages kept;

        const auto turn = [&] (const char* fraction)
        {
            findSetting (name)->read (settings, fraction);
            return checkpointsIn ([&] { makeKernel (settings, sources, 44100, 2, &kept); });
        };

        const auto first = turn ("50%");
        const auto again = turn ("70%");
        INFO (name);
        CHECK (3 * again < 2 * first);
        CHECK ((makeKernel (settings, sources, 44100, 2, &kept).toIr()
                == makeKernel (settings, sources, 44100, 2).toIr()));
    }
}
} // namespace faltung::test
