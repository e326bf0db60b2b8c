#include "Benchmarks.h"
#include "Contenders.h"
#include "Plugin/Core/Instance.h"
#include "Support/Signals.h"
#include "Support/Usage.h"

#include <fmt/format.h>

#include <ctime>
#include <numeric>

namespace faltung::bench
{
namespace
{
using test::Block, test::Signals;

struct Case
{
    std::string name;
    std::size_t taps, callFrames;
    bool isTrueStereo = false, isPlugin = false;
};

/** Long enough to fill the kernel's history, and then whole periods of the largest partitions. */
struct Trial
{
    explicit Trial (const Case& given)
        : setup (given), warmUp ((given.taps / 262144 + 1) * 262144), input (test::noises (2, warmUp + frames, 1))
    {
        for (std::size_t path = 0; path < 4; ++path)
            if (setup.isTrueStereo || path % 3 == 0)
                kernel.setPath (
                    path / 2, path % 2,
                    test::decayingNoise (setup.taps, static_cast<double> (setup.taps), static_cast<unsigned> (path)));
    }

    /** The share of a core, over all threads, at the best setting. Throws if an output is wrong. */
    double leastLoad (const std::vector<Contender>& contenders) const
    {
        auto least = std::numeric_limits<double>::infinity();

        for (const auto& contender : contenders)
        {
            const auto process = contender.start();
            Block block (input);
            std::clock_t start = 0;

            for (std::size_t at = 0; at < block.frames(); at += setup.callFrames)
            {
                start = at == warmUp ? std::clock() : start;
                process (block.from (at));
            }

            least = std::min (least, static_cast<double> (std::clock() - start) / CLOCKS_PER_SEC / (frames / 48000.0));
            check (block, contender);
        }

        return least;
    }

    void check (const Block& block, const Contender& contender) const
    {
        test::Signal actual, expected;

        for (auto n = block.frames() - 20; n < block.frames(); ++n)
        {
            actual.push_back (static_cast<double> (block.channels[1][n]));
            expected.push_back (0);

            for (std::size_t c = 0; c < 2; ++c)
                for (std::size_t k = 0; k < kernel.path (c, 1).size(); ++k)
                    expected.back() += kernel.path (c, 1)[k] * input[c][n - k];
        }

        if (test::errorDb (actual, expected) > -100)
            throw std::runtime_error (fmt::format ("{}, {}: the output is wrong", setup.name, contender.setting));
    }

    /** The slowest call against its deadline, and silence against the mean call. Each counts with its least time. */
    std::pair<double, double> unevenness (const Contender& contender) const
    {
        std::vector<double> least (frames / setup.callFrames, 1);
        auto silence = 1.0;

        // Another convolver would have its bursts in other calls. This one starts anew after each silence.
        const auto process = contender.start();

        for (int run = 0; run < 7; ++run)
        {
            Block block (input), zeros (Signals (2, test::Signal (setup.callFrames)));

            for (std::size_t at = 0; at < block.frames(); at += setup.callFrames)
                if (const auto seconds = secondsFor ([&] { process (block.from (at)); }); at >= warmUp)
                    least[(at - warmUp) / setup.callFrames] =
                        std::min (least[(at - warmUp) / setup.callFrames], seconds);

            for (std::size_t at = 0; at < warmUp; at += setup.callFrames)
            {
                process (zeros.from (0));
                zeros.channels.assign (2, std::vector<float> (setup.callFrames));
            }

            silence = std::min (silence, secondsFor (
                                             [&]
                                             {
                                                 for (int call = 0; call < 1000; ++call)
                                                     process (zeros.from (0));
                                             })
                                             / 1000);
        }

        const auto mean = std::accumulate (least.begin(), least.end(), 0.0) / static_cast<double> (least.size());
        return { *std::max_element (least.begin(), least.end()) * 48000 / static_cast<double> (setup.callFrames),
                 silence / mean };
    }

    static constexpr std::size_t frames = 524288;
    Case setup;
    std::size_t warmUp;
    Signals input;
    Kernel kernel { 2, 2 };
};

std::string percent (double fraction)
{
    return std::isfinite (fraction) ? fmt::format ("{:.3f}%", 100 * fraction) : "-";
}
} // namespace

void realtime()
{
    fmt::print ("| Kernel, frames a call | Faltung | zita | JUCE | Less CPU by | Slowest call | In silence "
                "|\n|---|--:|--:|--:|--:|--:|--:|\n");

    for (const auto& setup : std::vector<Case> { { "2,048 taps", 2048, 64 },
                                                 { "3 s", 144000, 64 },
                                                 { "10 s", 480000, 64 },
                                                 { "3 s", 144000, 512 },
                                                 { "3 s true stereo", 144000, 64, true },
                                                 { "60 s", 2880000, 64 },
                                                 { "The whole plugin, 3 s", 144000, 64, false, true } })
    {
        const Trial trial (setup);

        for (const auto& ours : (setup.isPlugin ? pluginContenders : engineContenders) (trial.kernel, setup.callFrames))
        {
            auto load = std::numeric_limits<double>::infinity(), zita = load, juce = load;

            // In turns, so that a busy spell of the machine falls on all alike.
            for (int round = 0; round < (setup.taps > 480000 ? 2 : (setup.taps > 8192 ? 5 : 25)); ++round)
            {
                load = std::min (load, trial.leastLoad ({ ours }));
                zita = std::min (zita, trial.leastLoad (zitaContenders (trial.kernel, setup.callFrames)));
                juce = std::min (juce, trial.leastLoad (juceContenders (trial.kernel, setup.callFrames)));
            }

            const auto [slowest, silent] = trial.unevenness (ours);

            fmt::print ("| {}, {} | {} | {} | {} | {} | {:.1f}% | {:.1f}% |\n", setup.name, setup.callFrames,
                        percent (load), percent (zita), percent (juce),
                        std::isfinite (std::min (zita, juce)) ? fmt::format ("{:.1f}x", std::min (zita, juce) / load)
                                                              : "-",
                        100 * slowest, 100 * silent);
        }
    }
}

void soak()
{
    Instance instance ({ [] (const auto&, bool) {}, [] (std::size_t) {} });
    instance.patch.setNormalized (Param::model, 0);
    instance.prepare ({});
    const Block source (test::noises (2, 48000, 1));
    auto block = source;
    std::mt19937 random (1);

    fmt::print ("| Minutes of audio | Audio thread, median second | Heap |\n|--:|--:|--:|\n");

    for (int minutes = 10; minutes <= 60; minutes += 10)
    {
        std::vector<double> seconds;

        for (int second = 0; second < 600; ++second)
        {
            // A change every other second, of those that leave the kernel's length alone.
            if (constexpr std::array params { Param::mix, Param::damping, Param::reverse, Param::highCut,
                                              Param::normalize };
                second % 2 == 0)
                instance.patch.setNormalized (params[random() % params.size()],
                                              static_cast<float> (random() % 1000) / 1000);

            instance.settle();
            block.channels = source.channels;

            seconds.push_back (secondsFor (
                [&]
                {
                    for (std::size_t at = 0; at < 48000; at += 64)
                        instance.process (block.from (at), 64, {});
                }));
        }

        instance.settle();
        std::sort (seconds.begin(), seconds.end());
        fmt::print ("| {} | {} | {:.1f} MB |\n", minutes, percent (seconds[300]),
                    static_cast<double> (test::bytesInUse()) / 1e6);
    }
}
} // namespace faltung::bench
