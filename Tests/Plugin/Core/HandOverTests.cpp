#include "Plugin/Core/Patch/Parameters.h"
#include "Plugin/Core/Playing/HandOver.h"
#include "Support/Catch.h"
#include "Support/Signals.h"

#include <thread>

namespace faltung::test
{
namespace
{
constexpr double rate = 8000;
constexpr std::size_t fade = 241;

constexpr Gains wetAlone { 0, 1 };

struct Stream
{
    Stream (const Kernel& first, double itsRate, Signal signal, Gains gains = wetAlone)
        : levels { gains }, handOver (first, levels, { itsRate, 1, 1 }), input (std::move (signal))
    {}

    void playTo (std::size_t end, bool isBypassed = false)
    {
        while (output.size() < end)
        {
            Block block ({ slice (input, output.size(), std::min<std::size_t> (50, end - output.size())) });
            handOver.process (block.from (0), block.frames(), levels, isBypassed);
            output.insert (output.end(), block.channels[0].begin(), block.channels[0].end());
        }
    }

    void offer (const Kernel& kernel) { handOver.offer (kernel, levels); }

    HandOver::Levels levels;
    HandOver handOver;
    Signal input, output;
};

Kernel oneTap (double gain)
{
    Kernel kernel (1, 1);
    kernel.setPath (0, 0, { gain });
    return kernel;
}

Kernel echoes (std::size_t last, double gain, std::size_t timeZero = 0)
{
    Kernel kernel (1, 1);
    auto taps = noise (100, 1);
    taps.resize (last + 1);
    taps[last] = gain;
    kernel.setPath (0, 0, taps);
    kernel.setTimeZero (timeZero);
    return kernel;
}
} // namespace

TEST_CASE ("A new kernel has ten seconds of history, and fades in linearly", "[plugin]")
{
    const auto first = echoes (500, 3), second = echoes (80000, 5);
    Stream stream { first, rate, noise (210000, 2) };
    stream.playTo (200000);
    stream.offer (second);
    stream.playTo (210000);

    auto expected = convolveDirectly (first, { stream.input }, 210000)[0];
    const auto after = convolveDirectly (second, { stream.input }, 210000)[0];

    for (std::size_t n = 200000; n < 210000; ++n)
        expected[n] = std::lerp (expected[n], after[n], std::min (1.0, static_cast<double> (n - 199999) / fade));

    CHECK (errorDb (slice (stream.output, 199000), slice (expected, 199000)) < -125);
}

TEST_CASE ("Changing to an equal kernel nulls, also when the change has to catch up", "[plugin]")
{
    const auto kernel = noiseKernel (1, 1, 6000, 3);
    Stream stream { kernel, rate, noise (20000, 4) };

    // Changes come faster than they fade, so each waits in the slot while the input goes on.
    for (std::size_t end = 7000; end < 12000; end += 130)
    {
        stream.playTo (end);
        stream.offer (kernel);
    }

    stream.playTo (20000);
    CHECK (errorDb (stream.output, convolveDirectly (kernel, { stream.input }, 20000)[0]) < -125);
}

TEST_CASE ("A change that was made before a reset brings no old tail", "[plugin]")
{
    const auto second = echoes (3000, 5, 40);
    Stream stream { echoes (500, 3), rate, noise (9000, 5), { 1, 1, 0 } };
    stream.playTo (4000);
    stream.offer (second);
    stream.handOver.reset();
    stream.playTo (9000);

    const auto later = slice (stream.input, 4000);
    auto withDry = second.path (0, 0);
    withDry[40] += 1;
    CHECK (errorDb (slice (stream.output, 4000), slice (convolveDirectly (later, withDry), 0, 5000)) < -125);
}

TEST_CASE ("A bypass drops the tail, also for a kernel that comes later", "[plugin]")
{
    Stream stream { echoes (3000, 1), rate, noise (1000, 6) };
    stream.input.resize (9000);
    stream.playTo (700);
    stream.playTo (1000, true);
    stream.playTo (1500);
    stream.offer (echoes (4000, 1));
    stream.playTo (9000);

    CHECK ((slice (stream.output, 900) == slice (stream.input, 900)));
}

TEST_CASE ("Gains reach only a slot of their own generation", "[plugin]")
{
    Stream stream { oneTap (1000), rate, Signal (4000, 1), { 0, 0.001F, 0 } };
    stream.playTo (500);
    stream.levels = { { 0, 500 }, 1 };
    stream.playTo (1000);
    stream.offer (oneTap (0.001));
    stream.playTo (2000);
    stream.levels.gains.wet = 250;
    stream.playTo (3000);

    // A later generation with the same kernel.
    stream.levels = { { 0, 125 }, 2 };
    stream.playTo (3500);
    stream.handOver.renew (2);
    stream.playTo (4000);

    CHECK_NEAR (peakOf (stream.output), 1, 1e-6);

    for (const auto& [frame, level] :
         { std::pair (999U, 1.0), { 1120U, 0.75 }, { 1999U, 0.5 }, { 3499U, 0.25 }, { 3999U, 0.125 } })
        CHECK_NEAR (stream.output[frame], level, 0.002);
}

TEST_CASE ("A bypass that ends with a new generation does not end into the old one", "[plugin]")
{
    Stream stream { oneTap (1000), rate, Signal (3000, 1) };
    stream.playTo (500, true);
    stream.levels.generation = 1;
    stream.playTo (1500);
    stream.offer (oneTap (0.5));
    stream.playTo (3000);

    CHECK (peakOf (stream.output) == 1);
    CHECK (stream.output.back() == 0.5);
}

TEST_CASE ("A bypass that ends into a sound with more latency leaves no gap", "[plugin]")
{
    Kernel late (1, 1);
    late.setPath (0, 0, impulse (3201, 3200));
    late.setTimeZero (3200);

    Stream stream { oneTap (1), rate, Signal (12000, 1) };
    stream.playTo (4000, true);
    stream.levels.generation = 1;
    stream.offer (late);
    stream.playTo (12000);
    CHECK (*std::min_element (stream.output.begin(), stream.output.end()) > 0.9);
}

TEST_CASE ("A rising Gain and a falling Mix do not peak between their ends", "[plugin]")
{
    const auto gainsFor = [] (double mix, double gain) {
        return Gains::of ({ .mix = { mix, Unit::percent } }, std::pow (10.0, gain / 20));
    };

    Stream stream { oneTap (1000), rate, Signal (1000, 1), gainsFor (100, -40) };
    stream.playTo (500);
    stream.levels.gains = gainsFor (0, 20);
    stream.playTo (1000);
    CHECK_NEAR (peakOf (stream.output), 10, 1e-4);
    CHECK_NEAR (stream.output.back(), 10, 1e-4);
}

TEST_CASE ("A note that has died away is forgotten once it has left the kernel, but not before", "[plugin]")
{
    const auto hasRungOut = GENERATE (false, true);
    auto note = decayingNoise (4000, 2000, 8);
    note.resize (30000);
    const auto longer = echoes (12000, 5);
    const std::size_t change = hasRungOut ? 7050 : 3000;

    Stream stream { echoes (3000, 1), rate, note };
    stream.playTo (change);
    stream.offer (longer);
    stream.playTo (30000);

    if (hasRungOut)
        CHECK (peakOf (slice (stream.output, change)) < 1e-12);
    else
        CHECK (errorDb (slice (stream.output, 4000), slice (convolveDirectly (longer, { note }, 30000)[0], 4000))
               < -120);
}

TEST_CASE ("Kernels are handed over between running threads without a fault in the sound", "[plugin][threads]")
{
    const auto kernel = echoes (2000, 2);
    Stream stream { kernel, 48000, noise (400000, 7) };
    std::atomic<bool> isDone { false };
    std::atomic<int> changes { 0 };

    std::thread builder (
        [&]
        {
            for (; ! isDone; ++changes)
                stream.offer (kernel);
        });

    for (int step = 1; step <= 100; ++step)
    {
        stream.playTo (static_cast<std::size_t> (step) * 4000);

        while (changes < step)
            std::this_thread::yield();
    }

    isDone = true;
    builder.join();
    CHECK (errorDb (stream.output, convolveDirectly (kernel, { stream.input }, 400000)[0]) < -125);
}
} // namespace faltung::test
