#include "Benchmarks.h"
#include "Contenders.h"
#include "Support/Signals.h"

#include <fmt/format.h>

#include <cmath>
#include <ctime>

namespace faltung::bench
{
namespace
{
constexpr std::size_t taps = 2048, inputFrames = 4096, playedFrames = 24 * inputFrames;
using Process = std::function<void (float* const*)>;

/** The share of a core, over all threads. The input repeats, and the last call has to give `expected`. */
double loadOf (const Process& process, const test::Block& source, const test::Signals& expected)
{
    const auto callFrames = expected.front().size(), calls = playedFrames / callFrames;
    test::Block block (test::Signals (source.channels.size(), test::Signal (callFrames)));
    const auto start = std::clock();

    for (std::size_t call = 0; call < calls; ++call)
    {
        for (std::size_t c = 0; c < source.channels.size(); ++c)
            std::copy_n (&source.channels[c][call * callFrames % inputFrames], callFrames, block.channels[c].data());

        process (block.from (0));
    }

    const auto seconds = static_cast<double> (std::clock() - start) / CLOCKS_PER_SEC;
    auto actual = block.signals();
    actual.resize (expected.size());

    if (test::errorDb (actual, expected) > -100)
        throw std::runtime_error ("an output of a matrix is wrong");

    return seconds * 48000 / playedFrames;
}
} // namespace

void matrices()
{
    fmt::print ("| 2,048 taps: matrix, frames a call | Faltung | zita | Less CPU by |\n|---|--:|--:|--:|\n");

    for (const auto& [name, inputs, outputs, callFrames] :
         { std::tuple ("7.1 to two ears", 8U, 2U, 64U), { "16 by 16", 16U, 16U, 64U }, { "16 by 16", 16U, 16U, 512U } })
    {
        const auto kernel = test::noiseKernel (inputs, outputs, taps, 1);
        const auto input = test::noises (inputs, inputFrames, 2);
        auto expected = test::convolveDirectly (kernel, input, inputFrames);

        for (auto& channel : expected)
            channel = test::slice (channel, inputFrames - callFrames);

        std::vector all { engineContenders (kernel, callFrames).front().start() };

        for (const auto& contender : zitaContenders (kernel, callFrames))
            all.push_back (contender.start());

        const test::Block source (input);
        double ours = INFINITY, zita = INFINITY;

        for (int round = 0; round < 9; ++round)
        {
            ours = std::min (ours, loadOf (all.front(), source, expected));

            for (std::size_t setting = 1; setting < all.size(); ++setting)
                zita = std::min (zita, loadOf (all[setting], source, expected));
        }

        fmt::print ("| {}, {} | {:.3f}% | {:.3f}% | {:.1f}x |\n", name, callFrames, 100 * ours, 100 * zita,
                    zita / ours);
    }
}
} // namespace faltung::bench
