#include "Engine/LiveConvolver.h"
#include "Support/Catch.h"
#include "Support/Signals.h"

#include <thread>

namespace faltung::test
{
namespace
{
constexpr double rate = 8000;
constexpr std::size_t fade = 241;

struct Stream
{
    LiveConvolver live;
    Signal input, wet = {}, dry = {};

    void playTo (std::size_t end, LiveConvolver::Wet state = LiveConvolver::Wet::on)
    {
        while (wet.size() < end)
        {
            Block in ({ slice (input, wet.size(), std::min<std::size_t> (50, end - wet.size())) });
            live.process (in.from (0), in.frames(), state);
            wet.insert (wet.end(), live.wet (0), live.wet (0) + in.frames());
            dry.insert (dry.end(), live.dry (0), live.dry (0) + in.frames());
        }
    }
};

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

TEST_CASE ("A new kernel has ten seconds of history, and fades in linearly", "[engine]")
{
    const auto first = echoes (500, 3), second = echoes (80000, 5);
    Stream stream { { first, 1, rate }, noise (210000, 2) };
    stream.playTo (200000);
    stream.live.change (second);
    stream.playTo (210000);

    auto expected = convolveDirectly (first, { stream.input }, 210000)[0];
    const auto after = convolveDirectly (second, { stream.input }, 210000)[0];

    for (std::size_t n = 200000; n < 210000; ++n)
        expected[n] = std::lerp (expected[n], after[n], std::min (1.0, static_cast<double> (n - 199999) / fade));

    CHECK (errorDb (slice (stream.wet, 199000), slice (expected, 199000)) < -125);
}

TEST_CASE ("Changing to an equal kernel nulls, also when the change has to catch up", "[engine]")
{
    const auto kernel = noiseKernel (1, 1, 6000, 3);
    Stream stream { { kernel, 1, rate }, noise (20000, 4) };

    // Changes come faster than they fade, so each waits in the slot while the input goes on.
    for (std::size_t end = 7000; end < 12000; end += 130)
    {
        stream.playTo (end);
        stream.live.change (kernel);
    }

    stream.playTo (20000);
    CHECK (errorDb (stream.wet, convolveDirectly (kernel, { stream.input }, 20000)[0]) < -125);
}

TEST_CASE ("A change that was made before a reset brings no old tail", "[engine]")
{
    const auto second = echoes (3000, 5, 40);
    Stream stream { { echoes (500, 3), 1, rate }, noise (9000, 5) };
    stream.playTo (4000);
    stream.live.change (second);
    stream.live.reset();
    stream.playTo (9000);

    const auto later = slice (stream.input, 4000);
    CHECK (errorDb (slice (stream.wet, 4000), convolveDirectly (second, { later }, 5000)[0]) < -125);
    CHECK (slice (stream.dry, 4000) == slice (convolveDirectly (later, impulse (41, 40)), 0, 5000));
}

TEST_CASE ("Turning the wet signal off drops its tail, also for a kernel that comes later", "[engine]")
{
    Stream stream { { echoes (3000, 1), 1, rate }, noise (1000, 6) };
    stream.input.resize (9000);
    stream.playTo (900);
    stream.playTo (1000, LiveConvolver::Wet::off);
    stream.playTo (1500);
    stream.live.change (echoes (4000, 1));
    stream.playTo (9000);

    CHECK (peakOf (slice (stream.wet, 900)) == 0);
    CHECK (stream.dry == stream.input);
}

TEST_CASE ("Kernels are handed over between running threads without a fault in the sound", "[engine][threads]")
{
    const auto kernel = echoes (2000, 2);
    Stream stream { { kernel, 1, 48000 }, noise (400000, 7) };
    std::atomic<bool> isDone { false };
    std::atomic<int> changes { 0 };

    std::thread builder (
        [&]
        {
            for (; ! isDone; ++changes)
                stream.live.change (kernel);
        });

    for (int step = 1; step <= 100; ++step)
    {
        stream.playTo (static_cast<std::size_t> (step) * 4000);

        while (changes < step)
            std::this_thread::yield();
    }

    isDone = true;
    builder.join();
    CHECK (errorDb (stream.wet, convolveDirectly (kernel, { stream.input }, 400000)[0]) < -125);
}
} // namespace faltung::test
