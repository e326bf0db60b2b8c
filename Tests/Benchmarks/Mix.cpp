#include "Benchmarks.h"
#include "Contenders.h"
#include "Support/Signals.h"

#include <fmt/format.h>

#include <ctime>

namespace faltung::bench
{
namespace
{
constexpr std::size_t instanceCount = 32, periodFrames = 32768, periods = 4;

struct Load
{
    double each = INFINITY, slowest = INFINITY, startSeconds = INFINITY;
};

/** Instances with IRs of their own, called one after the other as a host does. */
class Mix
{
public:
    Mix (std::size_t taps, std::size_t frames) : callFrames (frames), warmUp ((taps / periodFrames + 2) * periodFrames)
    {
        for (unsigned i = 0; i < 2 * instanceCount; ++i)
            kernels[i / 2].setPath (i % 2, i % 2, test::decayingNoise (taps, static_cast<double> (taps), i));
    }

    /** At the setting with the least CPU. `contenders` gives a peer's settings for a kernel. */
    template <typename Contenders>
    Load leastLoad (Contenders&& contenders) const
    {
        Load least;

        for (std::size_t setting = 0; setting < contenders (kernels[0], callFrames).size(); ++setting)
        {
            std::vector<std::function<void (float* const*)>> instances;
            const auto start = [&]
            {
                for (const auto& kernel : kernels)
                    instances.push_back (contenders (kernel, callFrames)[setting].start());
            };

            const auto startSeconds = secondsFor (start) / instanceCount;

            if (const auto load = play (instances); load.each < least.each)
                least = { load.each, load.slowest, startSeconds };
        }

        return least;
    }

private:
    /** Each cycle counts with its least time over the periods, and the CPU with that of the cheapest period. */
    Load play (const std::vector<std::function<void (float* const*)>>& instances) const
    {
        test::Block source (input), block (test::Signals (2, test::Signal (callFrames)));
        std::vector<double> cycles (periodFrames / callFrames, 1);
        Load load;

        for (std::size_t first = 0; first < warmUp + periods * periodFrames; first += periodFrames)
        {
            const auto start = std::clock();

            for (std::size_t cycle = 0; cycle < cycles.size(); ++cycle)
            {
                const auto seconds = secondsFor (
                    [&]
                    {
                        for (const auto& process : instances)
                        {
                            for (std::size_t c = 0; c < 2; ++c)
                                std::copy_n (&source.channels[c][cycle * callFrames], callFrames,
                                             block.channels[c].data());

                            process (block.from (0));
                        }
                    });

                cycles[cycle] = first < warmUp ? 1 : std::min (cycles[cycle], seconds);
            }

            if (first >= warmUp)
                load.each = std::min (load.each, static_cast<double> (std::clock() - start) / CLOCKS_PER_SEC
                                                     / (periodFrames / 48000.0) / instanceCount);
        }

        check (block.signals()[1]);
        load.slowest = *std::max_element (cycles.begin(), cycles.end()) * 48000 / static_cast<double> (callFrames);
        return load;
    }

    /** The last call of the last instance. The input repeats with each period. */
    void check (const test::Signal& actual) const
    {
        const auto& taps = kernels.back().path (1, 1);
        test::Signal expected (callFrames);

        for (std::size_t n = 0; n < callFrames; ++n)
            for (std::size_t k = 0; k < taps.size(); ++k)
                expected[n] += taps[k] * input[1][(n - callFrames - k) % periodFrames];

        if (test::errorDb (actual, expected) > -100)
            throw std::runtime_error ("in the mix, an output is wrong");
    }

    std::size_t callFrames, warmUp;
    test::Signals input = test::noises (2, periodFrames, 1);
    std::vector<Kernel> kernels { instanceCount, Kernel (2, 2) };
};

std::string cell (const Load& load)
{
    return std::isfinite (load.each) ? fmt::format ("{:.3f}%, {:.0f}%", 100 * load.each, 100 * load.slowest) : "-";
}
} // namespace

void mix()
{
    fmt::print ("| 32 instances: kernel, frames a call | Faltung | zita | JUCE | Less CPU by | Constructing one |\n"
                "|---|--:|--:|--:|--:|--:|\n");

    for (const auto& [name, taps, callFrames, ours] : { std::tuple ("2,048 taps", 2048U, 64U, &engineContenders),
                                                        { "3 s", 144000U, 64U, engineContenders },
                                                        { "3 s", 144000U, 512U, engineContenders },
                                                        { "The whole plugin, 3 s", 144000U, 512U, pluginContenders } })
    {
        const Mix instances (taps, callFrames);
        const auto load = instances.leastLoad (ours);
        const auto zita = instances.leastLoad (zitaContenders), juce = instances.leastLoad (juceContenders);
        const auto peer = std::min (zita.each, juce.each);

        fmt::print ("| {}, {} | {} | {} | {} | {} | {:.1f} ms |\n", name, callFrames, cell (load), cell (zita),
                    cell (juce), std::isfinite (peer) ? fmt::format ("{:.1f}x", peer / load.each) : "-",
                    1000 * load.startSeconds);
    }
}
} // namespace faltung::bench
