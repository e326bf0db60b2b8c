#include "Engine/StagedConvolver.h"
#include "Engine/faltung/faltung.h"
#include "Support/InstructionSets.h"
#include "Support/Signals.h"

namespace faltung::test
{
namespace
{
/** With the calls' sizes taken in turn from `sizes`. */
template <typename Convolver>
Signals play (Convolver& convolver, const Signals& input, std::size_t outputs,
              const std::vector<std::size_t>& sizes = { 64 })
{
    Block in (input), out (Signals (outputs, Signal (input[0].size(), 7.0)));

    for (std::size_t done = 0, call = 0; done < in.frames(); ++call)
    {
        const auto count = std::min (sizes[call % sizes.size()], in.frames() - done);
        convolver.process (in.from (done), out.from (done), count);
        done += count;
    }

    return out.signals();
}

Signals burst (std::size_t channels, std::size_t sound, std::size_t frames, unsigned seed)
{
    auto signals = noises (channels, sound, seed);

    for (auto& signal : signals)
        signal.resize (frames);

    return signals;
}
} // namespace

TEST_CASE ("Real-time convolution has no latency and is exact for every partition plan", "[engine]")
{
    constexpr std::size_t taps = 9001, frames = 14000;
    const auto kernel = noiseKernel (1, 1, taps, 1);
    const auto input = burst (1, 6000, frames, 2);
    const auto expected = convolveDirectly (kernel, input, frames);

    onEveryInstructionSet (
        [&]
        {
            for (unsigned subset = 0; subset < 64; ++subset)
            {
                std::vector<std::size_t> blocks;

                for (unsigned bit = 0; bit < 6; ++bit)
                    if (((subset >> bit) & 1) != 0)
                        blocks.push_back (std::size_t { 128 } << bit);

                INFO ("plan " << subset);
                StagedConvolver convolver (kernel, RealtimePlan::withBlocks (taps, blocks));
                REQUIRE (errorDb (play (convolver, input, 1), expected) < -125);
            }
        });
}

TEST_CASE ("Real-time convolution is exact for every length around a stage's edge, and for long IRs", "[engine]")
{
    for (const std::size_t edge : { 2U, 64U, 128U, 256U, 512U, 1024U, 2048U, 4096U, 16384U, 480000U })
    {
        for (auto taps = edge - 1; taps <= (edge > 100000 ? edge - 1 : edge + 1); ++taps)
        {
            const auto kernel = noiseKernel (1, 1, taps, 3);
            const auto input = burst (1, 300, taps + 500, 4);
            auto expected = convolveDirectly (kernel.path (0, 0), slice (input[0], 0, 300));
            expected.resize (taps + 500);

            onEveryInstructionSet (
                [&]
                {
                    INFO (taps << " taps");
                    RealtimeConvolver convolver (kernel);
                    CHECK (errorDb (play (convolver, input, 1)[0], expected) < -125);
                });
        }
    }
}

TEST_CASE ("Real-time paths may start late, end early or be missing", "[engine]")
{
    const auto delay = GENERATE (0U, 700U, 1100U, 1400U, 2000U);
    auto late = noise (5000, 11);
    std::fill_n (late.begin(), delay, 0.0);
    Kernel kernel (2, 3);
    kernel.setPath (0, 0, late);
    kernel.setPath (1, 0, noise (1000, 12));
    kernel.setPath (1, 2, late);
    const auto input = noises (2, 16000, 13);
    const auto expected = convolveDirectly (kernel, input, 16000);

    onEveryInstructionSet (
        [&]
        {
            StagedConvolver convolver (kernel, RealtimePlan::withBlocks (5000, { 256 }));
            CHECK (errorDb (play (convolver, input, 3), expected) < -125);
        });
}

TEST_CASE ("The real-time output is the same to the bit however the input is split, and in place", "[engine]")
{
    auto kernel = noiseKernel (3, 2, 5000, 5);
    kernel.setPath (1, 0, {});
    kernel.setPath (2, 1, noise (40, 6));

    // A pause longer than the kernel sends it to sleep, and it wakes in the middle of a call.
    auto input = noises (3, 16000, 7);

    for (auto& channel : input)
        std::fill (channel.begin() + 3000, channel.begin() + 9013, 0.0);

    const auto expected = convolveDirectly (kernel, input, 16000);

    onEveryInstructionSet (
        [&]
        {
            RealtimeConvolver convolver (kernel);
            const auto reference = play (convolver, input, 2);
            CHECK (errorDb (reference, expected) < -125);

            for (const auto& sizes :
                 std::vector<std::vector<std::size_t>> { { 1 }, { 192 }, { 0, 1, 63, 17, 500, 0, 8192 }, { 100000 } })
            {
                convolver.reset();
                CHECK ((play (convolver, input, 2, sizes) == reference));
            }

            Block both (input);
            convolver.reset();
            convolver.process (both.from (0), both.from (0), 16000);
            CHECK ((both.signals (2) == reference));
        });
}

TEST_CASE ("A convolver that is tuned for a size of call is exact for any calls, in place and after a sleep",
           "[engine]")
{
    const std::size_t usual = GENERATE (128U, 480U, 512U, 100000U), taps = GENERATE (65U, 512U, 513U, 9001U);
    auto kernel = noiseKernel (3, 3, taps, 5);
    auto late = noise (taps, 6);
    std::fill_n (late.begin(), taps * 2 / 3, 0.0);
    kernel.setPath (1, 0, late);
    kernel.setPath (2, 1, noise (40, 6));

    for (std::size_t input = 0; input < 3; ++input)
        kernel.setPath (input, 2, input == 0 ? late : Signal {});

    auto input = noises (3, 36000, 7);

    for (auto& channel : input)
        std::fill (channel.begin() + 12000, channel.begin() + 30013, 0.0);

    const auto expected = convolveDirectly (kernel, input, 36000);

    onEveryInstructionSet (
        [&]
        {
            RealtimeConvolver convolver (kernel, usual);

            for (const auto& sizes : std::vector<std::vector<std::size_t>> {
                     { usual }, { 100, usual - 100 }, { 0, 1, 63, 17, 500, 0, 8192 } })
            {
                CHECK (errorDb (play (convolver, input, 3, sizes), expected) < -125);
                convolver.reset();
            }

            Block both (input);
            convolver.process (both.from (0), both.from (0), 36000);
            CHECK (errorDb (both.signals(), expected) < -125);
        });
}

TEST_CASE ("Loud input from before a reset does not leak into a piece of a tuned convolver's tick", "[engine]")
{
    const auto kernel = noiseKernel (1, 1, 300, 1);
    RealtimeConvolver convolver (kernel, 256);
    play (convolver, { Signal (2000, 1e9) }, 1, { 256 });
    convolver.reset();
    const auto input = noises (1, 1000, 2);
    CHECK (errorDb (play (convolver, input, 1, { 37 }), convolveDirectly (kernel, input, 1000)) < -125);
}

TEST_CASE ("Convolvers that take different turns with their bursts give the same bits", "[engine]")
{
    const auto kernel = noiseKernel (2, 2, 40000, 1);
    const auto input = noises (2, 50000, 2);
    const std::size_t usual = GENERATE (0U, 256U);
    RealtimeConvolver first (kernel, usual);
    const auto expected = play (first, input, 2, { 256 });

    for (int turn = 0; turn < 33; ++turn)
    {
        RealtimeConvolver other (kernel, usual);
        REQUIRE ((play (other, input, 2, { 256 }) == expected));
    }
}

TEST_CASE ("NaN, infinity and denormals count as zero, and a tail ends in true silence", "[engine]")
{
    const auto kernel = noiseKernel (1, 1, 3000, 8);
    auto clean = burst (1, 1000, 6000, 9);
    clean[0][10] = clean[0][500] = clean[0][999] = 0;
    auto dirty = clean;
    dirty[0][10] = NAN;
    dirty[0][500] = INFINITY;
    std::fill (dirty[0].begin() + 999, dirty[0].end(), 1e-40);

    onEveryInstructionSet (
        [&]
        {
            RealtimeConvolver convolver (kernel);
            const auto output = play (convolver, dirty, 1);
            CHECK (errorDb (output, convolveDirectly (kernel, clean, 6000)) < -125);
            CHECK (peakOf (slice (output[0], 4200)) == 0);
        });
}

TEST_CASE ("A kernel without paths is silent", "[engine]")
{
    RealtimeConvolver convolver (Kernel (1, 2));
    CHECK (play (convolver, noises (1, 200, 10), 2) == Signals (2, Signal (200)));
}

TEST_CASE ("Output that is skipped leaves what comes after it the same to the bit", "[engine]")
{
    const auto kernel = noiseKernel (2, 2, 30000, 3);
    const auto [tick, blocks] = GENERATE (table<std::size_t, std::vector<std::size_t>> (
        { { 64, { 512, 2048 } }, { 64, { 128, 8192 } }, { 256, { 2048 } } }));
    const auto plans = RealtimePlan::withBlocks (kernel.length(), blocks, tick);
    const std::size_t skipped = GENERATE (1U, 700U, 20001U, 65536U, 90111U);
    auto input = noises (2, skipped + 40000, 4);

    const auto play = [&] (std::uint64_t unwanted)
    {
        StagedConvolver convolver (kernel, plans);
        Block stale (noises (2, 50000, 5)), block (input);
        convolver.process (stale.from (0), stale.from (0), stale.frames());
        convolver.reset();
        convolver.skipOutput (unwanted);

        for (std::size_t at = 0; at < block.frames(); at += 200)
            convolver.process (block.from (at), block.from (at), std::min<std::size_t> (200, block.frames() - at));

        return Signals { slice (block.signals()[0], skipped), slice (block.signals()[1], skipped) };
    };

    // A long tick begins where the skipping ends, which changes the rounding.
    CHECK (errorDb (play (skipped), play (0)) < (tick == 64 ? -900 : -125));
}
} // namespace faltung::test
