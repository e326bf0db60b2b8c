#include "Fft/Checkpoint.h"
#include "Kernels/MakeKernel.h"
#include "Support/Catch.h"
#include "Support/Signals.h"

namespace faltung::test
{
namespace
{
Sources someSource (unsigned seed)
{
    return { std::make_shared<Response> (
        Response { { decayingNoise (4000, 3000, seed), decayingNoise (4000, 3000, seed + 1) }, 44100, "test" }) };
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
    const std::vector<std::array<const char*, 3>> choices {
        { "start", "0", "2ms" },         { "length", "off", "50ms" },    { "stretch", "100%", "120%" },
        { "decay", "100%", "60%" },      { "reverse", "false", "true" }, { "min-phase", "false", "true" },
        { "fade-in", "0", "5ms" },       { "low-cut", "off", "900Hz" },  { "high-cut", "off", "5kHz" },
        { "normalize", "none", "auto" }, { "predelay", "0", "1ms" },     { "gaussian", "off", "2" },
        { "align", "off", "peak" },      { "ir-channels", "1,2", "2,1" }
    };

    std::mt19937 random (1);
    Settings settings { { "test" } };
    auto sources = someSource (1);
    double rate = 48000;
    KernelStages kept;

    for (unsigned round = 0; round < 250; ++round)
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
        REQUIRE ((again.toResponse() == fresh.toResponse()));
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
}
} // namespace faltung::test
