#include "Plugin/Core/Rig.h"

namespace faltung::test
{
namespace
{
std::size_t usualOf (const std::vector<std::size_t>& pattern, CallSizes sizes = {})
{
    for (std::size_t call = 0; call < 2000; ++call)
        sizes.add (pattern[call % pattern.size()]);

    return sizes.usual();
}
} // namespace

TEST_CASE ("The usual size of call is the host's block, even if it splits some", "[plugin]")
{
    CHECK (usualOf ({ 512 }) == 512);
    CHECK (usualOf ({ 480 }) == 512);
    CHECK (usualOf ({ 512, 512, 100, 412 }) == 512);
    CHECK (usualOf ({ 8192 }) == CallSizes::mostFrames);
    CHECK (usualOf ({ 64 }) == 0);
    CHECK (usualOf ({ 512, 8, 8, 8, 8, 8, 8, 8 }) == 0);

    CallSizes once;

    for (std::size_t call = 0; call < 16; ++call)
        once.add (512);

    CHECK (once.usual() == 0);
}

TEST_CASE ("The plugin changes its plan with the host's calls, and that cannot be heard", "[plugin]")
{
    const Scratch scratch;
    const auto taps = decayingNoise (6000, 6000, 1);
    Rig rig;
    rig.load (scratch, { taps });
    rig.prepare (mono);

    Signal input, output;
    unsigned seed = 1;

    for (const auto& [frames, tuned] : { std::pair (512U, 512U), { 128U, 128U }, { 64U, 0U }, { 441U, 512U } })
    {
        // The second round has the fade from one convolver to the next.
        for (const auto total : { 40000U, 4000U })
        {
            const auto piece = noise (total / frames * frames, ++seed);
            append (input, piece);
            append (output, rig.play ({ piece }, Rig::realTime, frames)[0]);
            rig.instance.settle();
        }

        CHECK (rig.instance.builder.tunedFrames() == tuned);
    }

    Kernel kernel (1, 1);
    kernel.setPath (0, 0, taps);
    CHECK (errorDb (output, convolveDirectly (kernel, { input }, input.size())[0]) < -120);
}

TEST_CASE ("A change of plan waits while input rings that is older than the history", "[plugin]")
{
    const Scratch scratch;
    const auto taps = noise (20 * 8000, 1);
    Rig rig;
    rig.load (scratch, { taps }, 8000);
    rig.prepare ({ 8000, 1, 1 });

    auto output = rig.play ({ impulse (100032) }, Rig::realTime, 64)[0];

    for (int round = 0; round < 4; ++round)
    {
        append (output, rig.play ({ Signal (32768) }, Rig::realTime, 512)[0]);
        rig.instance.settle();
    }

    CHECK (errorDb (slice (output, 0, taps.size()), taps) < -120);
    CHECK (rig.instance.builder.tunedFrames() == 512);
}

TEST_CASE ("A bounce has the same bits at any block size, whatever was played before", "[plugin]")
{
    const auto input = noises (2, 20000, 1);
    Signals first;

    for (const std::size_t frames : { 64U, 512U, 333U })
    {
        Rig rig;
        rig.set (Param::room, 0.3);
        rig.prepare (stereo);
        rig.play (noises (2, 40000, 2), Rig::realTime, frames);
        rig.instance.settle();
        rig.play (noises (2, 4000, 2), Rig::realTime, frames);
        rig.instance.reset();

        const auto bounce = rig.play (input, Rig::offline, frames);
        first = first.empty() ? bounce : first;
        CHECK ((bounce == first));
    }
}
} // namespace faltung::test
