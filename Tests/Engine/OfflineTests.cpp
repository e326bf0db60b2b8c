#include "Engine/StreamConvolver.h"
#include "Support/InstructionSets.h"
#include "Support/Signals.h"

#include <thread>

namespace faltung::test
{
namespace
{
/** In pieces of random sizes up to `mostAtOnce`. */
template <typename T>
Signals stream (const OfflineKernel<T>& kernel, const Signals& input, std::size_t tail,
                std::size_t mostAtOnce = 1 << 30, unsigned seed = 0)
{
    Signals output (kernel.outputs);
    StreamConvolver<T> convolver (kernel,
                                  [&] (const T* const* channels, std::size_t frames)
                                  {
                                      for (std::size_t c = 0; c < output.size(); ++c)
                                          output[c].insert (output[c].end(), channels[c], channels[c] + frames);
                                  });

    std::mt19937 random (seed);

    for (std::size_t done = 0; done < input[0].size();)
    {
        const auto count = std::min<std::size_t> (random() % (mostAtOnce + 1), input[0].size() - done);
        std::vector<std::vector<T>> pieces;
        std::vector<const T*> pointers;

        for (const auto& channel : input)
            pointers.push_back (pieces.emplace_back (channel.data() + done, channel.data() + done + count).data());

        convolver.push (pointers.data(), count);
        done += count;
    }

    convolver.finish (input[0].empty() ? 0 : tail);
    return output;
}

Signal filtered (const Signal& input, const Signal& taps)
{
    Kernel kernel (1, 1);
    kernel.setPath (0, 0, taps);
    return stream (OfflineKernel<double> (kernel), { input }, taps.size() - 1)[0];
}

OfflinePlan smallPlan (const Kernel& kernel, std::size_t points)
{
    auto plan = points == 0 ? OfflinePlan::direct (KernelShape::of (kernel))
                            : OfflinePlan::withPoints (KernelShape::of (kernel), points);
    plan.blockFrames = points == 0 ? std::max<std::size_t> (plan.taps, 128) : plan.blockFrames;
    plan.blocksPerChunk = points == 0 ? 1 : 3;
    return plan;
}
} // namespace

TEMPLATE_TEST_CASE ("Offline convolution is exact on both sides of every block edge", "[engine]", float, double)
{
    const auto points = GENERATE (0U, 64U, 128U);

    for (const std::size_t taps : { 1U, 2U, 15U, 16U, 17U, 63U, 64U, 65U, 127U, 128U, 129U, 700U })
    {
        const auto kernel = noiseKernel (1, 1, taps, 1);
        const auto plan = smallPlan (kernel, points);
        std::vector<std::size_t> lengths { 0, 1, 2 };

        for (auto edge = plan.blockFrames; edge <= 2 * plan.chunkFrames(); edge += plan.blockFrames)
            lengths.insert (lengths.end(), { edge - 1, edge, edge + 1, edge - std::min (edge, taps) + 1,
                                             edge - std::min (edge, taps) + 2 });

        onEveryInstructionSet (
            [&]
            {
                const OfflineKernel<TestType> prepared (kernel, plan);

                for (const auto frames : lengths)
                {
                    INFO (points << " points, " << taps << " taps, " << frames << " frames");
                    const auto input = noises (1, frames, 2);
                    REQUIRE (
                        errorDb (stream (prepared, input, taps - 1)[0], convolveDirectly (input[0], kernel.path (0, 0)))
                        < promisedDb<TestType>);
                }
            });
    }
}

TEMPLATE_TEST_CASE ("The plan that the cost model chooses is exact", "[engine]", float, double)
{
    for (const std::size_t taps : { 5U, 33U, 2048U, 48000U, 300000U })
    {
        const auto kernel = noiseKernel (1, 1, taps, 3);
        const auto input = noises (1, taps > 2048 ? 1500 : 70000, 4);
        const auto expected = convolveDirectly (kernel.path (0, 0), input[0]);

        onEveryInstructionSet (
            [&] {
                CHECK (errorDb (stream (OfflineKernel<TestType> (kernel), input, taps - 1)[0], expected)
                       < promisedDb<TestType>);
            });
    }

    CHECK (OfflinePlan::choose ({ 1, 1, 1, 5 }, 4).points == 0);
    CHECK (OfflinePlan::choose ({ 1, 1, 1, 2048 }, 4).points >= 2048);
}

TEMPLATE_TEST_CASE ("A matrix may have missing, equal, delayed and unequal paths", "[engine]", float, double)
{
    Kernel kernel (3, 4);
    auto delayed = noise (900, 5);
    std::fill_n (delayed.begin(), 500, 0.0);
    kernel.setPath (0, 0, noise (1000, 6));
    kernel.setPath (0, 1, delayed);
    kernel.setPath (2, 1, noise (3, 7));
    kernel.setPath (2, 3, noise (1000, 6));
    const auto input = noises (3, 2500, 8);
    const auto expected = convolveDirectly (kernel, input, 3499);

    onEveryInstructionSet (
        [&]
        {
            for (const std::size_t points : { 0U, 64U, 1024U })
                CHECK (errorDb (stream (OfflineKernel<TestType> (kernel, smallPlan (kernel, points)), input, 999),
                                expected)
                       < promisedDb<TestType>);
        });
}

TEMPLATE_TEST_CASE ("A dense matrix is exact, with more outputs than are summed together", "[engine]", float, double)
{
    auto kernel = noiseKernel (3, 19, 200, 1);
    kernel.setPath (1, 2, {});
    kernel.setPath (2, 17, kernel.path (0, 0));
    const auto input = noises (3, 2500, 2);
    const auto expected = convolveDirectly (kernel, input, 2699);

    onEveryInstructionSet (
        [&]
        {
            for (const std::size_t points : { 64U, 256U })
                CHECK (errorDb (stream (OfflineKernel<TestType> (kernel, smallPlan (kernel, points)), input, 199),
                                expected)
                       < promisedDb<TestType>);
        });
}

TEST_CASE ("Convolution is linear, commutes, and does not mind a shift or how its input is split", "[engine]")
{
    const auto seed = GENERATE (1U, 2U, 3U, 4U, 5U, 6U, 7U, 8U, 9U, 10U, 11U, 12U);
    std::mt19937 random (seed);
    const auto frames = 1 + random() % 40000, shift = random() % 20000;
    const auto x = noise (frames, seed), y = noise (frames, seed + 100),
               h = noise (1 + random() % (1U << (seed + 3)), seed + 200);
    const auto fromX = filtered (x, h), fromY = filtered (y, h);

    const auto combined = [] (Signal a, const Signal& b)
    {
        std::transform (a.begin(), a.end(), b.begin(), a.begin(), [] (double p, double q) { return 3 * p - 0.5 * q; });
        return a;
    };

    const auto shifted = [shift] (Signal signal)
    {
        signal.insert (signal.begin(), shift, 0.0);
        return signal;
    };

    CHECK (errorDb (filtered (combined (x, y), h), combined (fromX, fromY)) < -280);
    CHECK (errorDb (filtered (h, x), fromX) < -280);
    CHECK (errorDb (filtered (shifted (x), h), shifted (fromX)) < -280);

    Kernel kernel (1, 1);
    kernel.setPath (0, 0, h);
    CHECK ((stream (OfflineKernel<double> (kernel), { x }, h.size() - 1, 1 + random() % 3000, seed)[0] == fromX));
}

TEST_CASE ("Any number of lanes gives the same bits", "[engine][threads]")
{
    const auto kernel = noiseKernel (2, 2, 1000, 9);
    const auto lanes = GENERATE (2U, 5U);
    const OfflineKernel<float> prepared (kernel, smallPlan (kernel, GENERATE (0U, 64U, 1024U)));
    const auto input = noises (2, 30000, 10);

    ChunkConvolver<float> convolver (prepared, lanes);
    const auto size = convolver.chunkFrames();
    Signals output (2, Signal (30999));
    std::vector<std::thread> threads;

    const auto runLane = [&] (std::size_t lane)
    {
        for (auto chunk = lane; chunk * size < 30999; chunk += lanes)
        {
            const auto start = chunk * size, end = std::min<std::size_t> (start + size, 30000),
                       frames = std::min (size, 30999 - start);

            for (std::size_t c = 0; c < 2 && start < end; ++c)
                std::copy (input[c].data() + start, input[c].data() + end, convolver.input (chunk)[c]);

            convolver.process (chunk, end, frames);

            for (std::size_t c = 0; c < 2; ++c)
                std::copy_n (convolver.output (chunk)[c], frames, output[c].data() + start);
        }
    };

    while (threads.size() < lanes)
        threads.emplace_back (runLane, threads.size());

    for (auto& thread : threads)
        thread.join();

    CHECK ((output == stream (prepared, input, 999)));
}
} // namespace faltung::test
