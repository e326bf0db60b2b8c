#include "Benchmarks.h"
#include "Plugin/Core/Instance.h"
#include "Plugin/Core/Storage/State.h"
#include "Support/Signals.h"

#include <fmt/format.h>

#include <ctime>

namespace faltung::bench
{
namespace
{
template <typename Action>
double cpuSecondsFor (Action&& action)
{
    const auto start = std::clock();
    action();
    return static_cast<double> (std::clock() - start) / CLOCKS_PER_SEC;
}

/** The plugin, rendering offline, so that it builds in the call that follows a change. */
struct Bounce
{
    Bounce (const Patch& patch, double rate, double secondsBefore)
    {
        instance.restoreState (saveState ({ patch }));
        instance.prepare ({ rate });
        play (static_cast<std::size_t> (secondsBefore * rate) / callFrames);
    }

    void set (Param param, double value) { instance.patch.setNormalized (param, specOf (param).normalize (value)); }

    void play (std::size_t calls)
    {
        for (std::size_t call = 0; call < calls; ++call)
        {
            block.channels = source.channels;
            instance.process (block.from (0), callFrames, { true });
        }
    }

    static constexpr std::size_t callFrames = 512;
    Instance instance { { [] (const auto&, bool) {}, [] (std::size_t) {} } };
    test::Block source { test::noises (2, callFrames, 1) }, block = source;
};

Patch room (double seconds, ModelKind model = ModelKind::noise)
{
    Patch patch;
    patch.parameters.setValue (Param::model, static_cast<double> (model));
    patch.parameters.setValue (Param::room, seconds);
    return patch;
}

Patch file (double rate)
{
    const auto frames = static_cast<std::size_t> (3 * rate);
    Patch patch { ParameterSet::initial(),
                  { embedIr ({ { test::decayingNoise (frames, 2 * rate, 1), test::decayingNoise (frames, 2 * rate, 2) },
                               rate,
                               "noise" },
                             "") } };
    patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::file));
    return patch;
}

/** The median of some turns, each from the change until the new sound has caught up with the input. */
double secondsForTurn (Patch patch, Param param, double value)
{
    if (param == Param::blend)
        patch.details.second = file (44100).details.file;

    Bounce bounce (patch, 48000, 4);
    std::vector<double> turns;

    for (int turn = 0; turn < 9; ++turn)
    {
        bounce.set (param, value * (1 + 0.01 * turn));
        turns.push_back (cpuSecondsFor ([&] { bounce.play (1); }));
        bounce.play (4);
    }

    std::sort (turns.begin(), turns.end());
    return turns[turns.size() / 2];
}
} // namespace

void knobs()
{
    fmt::print (
        "| CPU for a turn, 3 s of stereo | A file at 48 kHz | At 44.1 kHz | A noise room |\n|---|--:|--:|--:|\n");
    const std::array patches { file (48000), file (44100), room (3 / 1.3) };

    for (const auto& [param, value] : { std::pair (Param::predelay, 0.02),
                                        { Param::length, 2.7 },
                                        { Param::decay, 80.0 },
                                        { Param::highCut, 5000.0 },
                                        { Param::early, -6.0 },
                                        { Param::mid, 6.0 },
                                        { Param::decayLow, 150.0 },
                                        { Param::decayHigh, 60.0 },
                                        { Param::flatten, 50.0 },
                                        { Param::smoothTone, 0.3 },
                                        { Param::blend, 40.0 },
                                        { Param::damping, 40.0 } })
    {
        fmt::print ("| {} |", specOf (param).name);

        for (const auto& patch : patches)
            if (param == Param::damping && patch.details.file)
                fmt::print (" |");
            else
                fmt::print (" {:.1f} ms |", 1000 * secondsForTurn (patch, param, value));

        fmt::print ("\n");
    }

    const auto noise = secondsForTurn (room (2), Param::damping, 40);
    fmt::print ("\n| CPU for a turn of Damping, 2 s of decay | Time | Against the noise room |\n|---|--:|--:|\n");

    for (const auto model : { ModelKind::noise, ModelKind::room, ModelKind::plate, ModelKind::spring })
    {
        const auto turn = model == ModelKind::noise ? noise : secondsForTurn (room (2, model), Param::damping, 40);
        fmt::print ("| {} | {:.1f} ms | {:.1f}x |\n", specOf (Param::model).text (static_cast<double> (model)),
                    1000 * turn, turn / noise);
    }

    Bounce bounce (room (8), 44100, 11);
    constexpr std::size_t calls = 3 * 44100 / Bounce::callFrames;

    const auto seconds = cpuSecondsFor (
        [&]
        {
            for (std::size_t call = 0; call < calls; ++call)
            {
                bounce.set (Param::highCut, 1000 * std::pow (10.0, static_cast<double> (call) / calls));
                bounce.play (1);
            }
        });

    fmt::print ("\nA bounce of an 8 s room at 44.1 kHz while High cut sweeps: {:.2f} s of CPU for each second.\n",
                seconds / 3);
}
} // namespace faltung::bench
