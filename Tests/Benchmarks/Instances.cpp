#include "Benchmarks.h"
#include "Plugin/Core/Instance.h"
#include "Plugin/Core/Storage/State.h"
#include "Support/Signals.h"
#include "Support/Usage.h"

#include <fmt/format.h>

#include <list>
#include <thread>

#ifndef _WIN32
#include <sys/resource.h>
#endif

namespace faltung::bench
{
namespace
{
using namespace std::chrono_literals;

struct Plugin : Instance
{
    Plugin() : Instance ({ [] (const auto&, bool) {}, [] (std::size_t) {} }) {}

    void set (Param param, double value) { patch.setNormalized (param, specOf (param).normalize (value)); }

    void load (const ImpulseResponse& ir)
    {
        Patch loaded;
        loaded.parameters.setValue (Param::source, static_cast<double> (SourceKind::file));
        loaded.details.file = embedIr (ir, "");
        restoreState (faltung::saveState ({ loaded }));
    }

    void askForTheSlowestKernel()
    {
        set (Param::room, 30);
        set (Param::stretch, 160);
        set (Param::minPhase, 1);
        set (Param::decay, 90);
        set (Param::lowCut, 50);
        set (Param::normalize, static_cast<double> (Normalize::peak));
        set (Param::smoothingRange, 2);
    }
};

double wakeUps()
{
#ifdef _WIN32
    return 0;
#else
    rusage usage {};
    getrusage (RUSAGE_SELF, &usage);
    return static_cast<double> (usage.ru_nvcsw);
#endif
}

void printRow (std::string_view what, double seconds)
{
    fmt::print ("| {} | {:.{}f} ms |\n", what, 1000 * seconds, seconds < 0.01 ? 3 : 0);
}

void idleCabinets()
{
    const auto threads = test::threadsInUse(), bytes = test::bytesInUse();
    std::list<Plugin> plugins (64);

    for (auto& plugin : plugins)
    {
        plugin.prepare ({});
        plugin.load ({ test::noises (2, 2400, 1), 48000, "cabinet" });
    }

    const auto before = wakeUps();
    const auto seconds = secondsFor ([] { std::this_thread::sleep_for (3s); });
    fmt::print ("| 64 idle instances with a 50 ms cabinet: threads | {} |\n", test::threadsInUse() - threads);
    fmt::print ("| Wake-ups a second | {:.0f} |\n", (wakeUps() - before) / seconds);
    fmt::print ("| Heap of each | {:.1f} MB |\n", static_cast<double> (test::bytesInUse() - bytes) / 64e6);
}

void reactivation()
{
    Plugin plugin;
    plugin.prepare ({});
    plugin.settle();
    const test::Block source (test::noises (2, 12000, 1));
    auto block = source;

    printRow ("Activating again, with the first 64 frames", leastSecondsFor (50,
                                                                             [&]
                                                                             {
                                                                                 plugin.prepare ({});
                                                                                 plugin.process (block.from (0), 64,
                                                                                                 {});
                                                                             }));

    printRow ("Playing a quarter of a second", leastSecondsFor (50,
                                                                [&]
                                                                {
                                                                    block.channels = source.channels;
                                                                    plugin.process (block.from (0), 12000, {});
                                                                }));
}

void knobBesideSlowBuilds()
{
    Plugin plugin;
    plugin.prepare ({});
    std::list<Plugin> slow (8);

    for (auto& each : slow)
    {
        each.askForTheSlowestKernel();
        each.prepare ({});
    }

    double longest = 0;

    for (int turn = 1; turn <= 40; ++turn)
    {
        const auto before = plugin.builder.kernel();
        plugin.set (Param::highCut, 5000 + 100 * turn);

        longest = std::max (longest, secondsFor (
                                         [&]
                                         {
                                             while (plugin.builder.kernel() == before)
                                                 std::this_thread::sleep_for (1ms);
                                         }));
    }

    printRow ("From a knob to its kernel, beside 8 of the slowest builds", longest);
}

void interruptions()
{
    const HostLayout fast { 192000, 2, 2 };
    Plugin timed;
    timed.askForTheSlowestKernel();
    timed.prepare (fast);
    const auto whole = secondsFor ([&] { timed.settle(); });
    printRow ("The slowest build: 60 s, minimum phase, at 192 kHz", whole);

    constexpr int moments = 24;
    double deleting = 0, preparing = 0;

    for (int moment = 0; moment < moments; ++moment)
    {
        auto plugin = std::make_unique<Plugin>();
        plugin->askForTheSlowestKernel();
        plugin->prepare (fast);
        std::this_thread::sleep_for (std::chrono::duration<double> (whole * moment / moments));

        if (moment % 3 == 0)
            preparing = std::max (preparing, secondsFor ([&] { plugin->prepare ({ 96000, 2, 2 }); }));
        else
            deleting = std::max (deleting, secondsFor ([&] { plugin.reset(); }));
    }

    printRow ("Deleting during it", deleting);
    printRow ("Preparing for a new rate during it", preparing);
}
} // namespace

void instances()
{
    fmt::print ("| The plugin among others | |\n|---|--:|\n");
    idleCabinets();
    reactivation();
    knobBesideSlowBuilds();
    interruptions();
}
} // namespace faltung::bench
