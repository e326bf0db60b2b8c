#include "Base/Checkpoint.h"
#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/State.h"
#include "Support/Usage.h"

#include <list>
#include <thread>

namespace faltung::test
{
namespace
{
/** Seconds of work, on any machine. */
void askForTheSlowestKernel (Rig& rig)
{
    rig.set (Param::room, 30);
    rig.set (Param::stretch, 150);
    rig.set (Param::minPhase, 1);
}
} // namespace

TEST_CASE ("Quick work is done while any amount of endless work waits, and that ends with its client",
           "[plugin][threads]")
{
    std::atomic<int> started { 0 }, wanted { 0 }, done { 0 };
    std::list<PoolClient> endless;

    for (int i = 0; i < 8; ++i)
        endless.emplace_back ([] { return 1; },
                              [&]
                              {
                                  for (++started;; checkpoint())
                                      std::this_thread::sleep_for (std::chrono::milliseconds (1));
                              });

    REQUIRE (comesTrue ([&] { return started >= 8; }));

    // The longer of these counts as slow too, and is still done.
    const PoolClient quick ([&] { return done < wanted ? wanted.load() : 0; },
                            [&]
                            {
                                for (int step = 0; step < (wanted % 2 == 0 ? 100 : 0); ++step, checkpoint())
                                    std::this_thread::sleep_for (std::chrono::milliseconds (1));

                                ++done;
                            });

    for (int request = 1; request <= 6; ++request)
    {
        wanted = request;
        REQUIRE (comesTrue ([&] { return done == request; }));
    }

    // Those that were turned away get a thread when the others leave.
    for (const auto before = started.load(); started == before && ! endless.empty(); endless.pop_front())
        std::this_thread::sleep_for (std::chrono::milliseconds (30));

    CHECK (comesTrue ([&] { return started > 8; }));
}

TEST_CASE ("64 instances share a few threads, which end with the last, and take under 6 MB each", "[plugin]")
{
    Patch cabinet;
    cabinet.parameters.setValue (Param::source, static_cast<double> (SourceKind::file));
    cabinet.details.file = embedIr ({ noises (2, 2400, 1), 48000, "cabinet" }, "");

    const auto threads = threadsInUse(), bytes = bytesInUse();
    std::list<Rig> rigs (64);

    for (auto& rig : rigs)
    {
        rig.instance.prepare (stereo);
        rig.instance.restoreState (saveState ({ cabinet }));
    }

    CHECK (threadsInUse() <= threads + 4);
    CHECK (bytesInUse() <= bytes + 64 * 6000000);
    rigs.clear();
    CHECK (comesTrue ([&] { return threadsInUse() <= threads; }));
}

TEST_CASE ("Neither preparing, a knob nor deleting waits for a slow build to end", "[plugin][threads]")
{
    Rig rig;
    askForTheSlowestKernel (rig);
    rig.instance.prepare (stereo);
    rig.instance.prepare (mono);
    CHECK (rig.instance.builder.kernel() == nullptr);

    // Until its kernel is there, the dry signal plays at its level.
    CHECK_NEAR (rig.play ({ impulse (100) })[0][0], 0.7, 1e-6);

    rig.set (Param::room, 0.1);
    REQUIRE (comesTrue ([&] { return rig.instance.builder.kernel() != nullptr; }));
    CHECK (rig.instance.builder.kernel()->settings.room.value == 0.1);

    // What was played meanwhile rings in it.
    CHECK (peakOf (rig.play ({ Signal (4800) })[0]) > 1e-3);
    askForTheSlowestKernel (rig);
    std::this_thread::sleep_for (std::chrono::milliseconds (30));
}

TEST_CASE ("The sound follows automation whose steps come sooner than a build ends", "[plugin]")
{
    Rig rig;
    rig.set (Param::room, 10);
    rig.set (Param::minPhase, 1);
    rig.prepare (stereo);
    const auto first = rig.instance.builder.kernel();

    for (int step = 0; step < 1000 && rig.instance.builder.kernel() == first; ++step)
    {
        rig.set (Param::damping, 0.1 * step);
        std::this_thread::sleep_for (std::chrono::milliseconds (70));
    }

    CHECK (rig.instance.builder.kernel() != first);
}
} // namespace faltung::test
