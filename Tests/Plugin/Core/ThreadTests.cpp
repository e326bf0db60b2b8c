#include "Plugin/Core/Rig.h"
#include "Support/RealTimeGuard.h"
#include "Support/Usage.h"

namespace faltung::test
{
namespace
{
/** Any parameter to anywhere, except for those that would make the kernel take seconds. */
void turnAKnob (Rig& rig, std::mt19937& random)
{
    const auto param = static_cast<Param> (random() % parameterCount);
    const auto isCostly =
        param == Param::room || param == Param::smoothingRange || param == Param::start || param == Param::gain;
    rig.instance.patch.setNormalized (param, static_cast<float> (random() % 1001) / (isCostly ? 2000.0F : 1000.0F));
}
} // namespace

TEST_CASE ("The plugin may be deleted in the middle of a load", "[plugin][threads]")
{
    const Scratch scratch;
    writeIr (scratch / "long.wav", { noises (2, 200000, 4), 44100 }, Overwrite::never);
    std::weak_ptr<const BuiltKernel> built;

    for (int delay = 0; delay < 60; delay += 6)
    {
        Rig rig;
        rig.set (Param::room, 0.1);
        rig.prepare (stereo);
        rig.instance.loader.loadIr ({ scratch / "long.wav" });
        std::this_thread::sleep_for (std::chrono::milliseconds (delay));
        built = rig.instance.builder.kernel();
    }

    CHECK (built.expired());
}

TEST_CASE ("The sound follows a knob that never stops, and its last value", "[plugin][threads]")
{
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 1 } });
    rig.prepare (mono);

    const auto heardDelay = [&] { return ImpulseResponse { rig.play ({ impulse (9600) }) }.peakFrame(); };
    std::size_t changesHeard = 0, last = 0, step = 0;

    for (; changesHeard < 5; ++step)
    {
        rig.set (Param::predelay, 0.001 + 0.00001 * static_cast<double> (step % 9973));
        const auto delay = heardDelay();
        changesHeard += delay != last ? 1 : 0;
        last = delay;
    }

    rig.set (Param::predelay, 0.15);
    rig.instance.settle();
    heardDelay();
    CHECK (heardDelay() == 7200);
}

TEST_CASE ("Long playing with random changes takes no more memory at its end, and no lock", "[plugin][soak]")
{
    // Six minutes of audio, or an hour if FALTUNG_FULL_TESTS is set.
    const auto seconds = std::getenv ("FALTUNG_FULL_TESTS") != nullptr ? 3600 : 360; // NOLINT(concurrency-mt-unsafe)
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, noises (2, 20000, 5), 44100);
    rig.prepare (stereo);
    const auto state = rig.instance.saveState();
    const Block source (noises (2, 512, 6));
    Block block (noises (2, 512, 6));
    std::mt19937 random (7);
    std::size_t offenses = 0;
    std::vector<std::size_t> memory;
    double peak = 0;

    for (int second = 1; second <= seconds; ++second)
    {
        turnAKnob (rig, random);

        if (second % (seconds / 6) == 0)
            rig.instance.restoreState (state);

        if (second % 4 == 0)
            rig.instance.settle();

        for (std::size_t done = 0, frames = 0; done < 48000; done += frames)
        {
            block.channels = source.channels;
            frames = random() % 513;
            const RealTimeGuard guard (offenses);
            rig.instance.process (block.from (0), frames, {});
        }

        peak = std::max (peak, peakOf (block.signals()[0]));

        if (second % (seconds / 6) == 0)
        {
            rig.instance.settle();
            memory.push_back (bytesInUse());
        }
    }

    CHECK (offenses == 0);
    CHECK (std::isfinite (peak));

    // The room that was last made stays cached, and its size varies.
    CHECK (memory.back() < memory.front() + 2000000);
}
} // namespace faltung::test
