#include "Benchmarks.h"
#include "Plugin/Core/Instance.h"
#include "Support/Signals.h"
#include "Support/Usage.h"

#include <fmt/format.h>

#include <thread>

namespace faltung::bench
{
namespace
{
/** Calls the instance with silence, at about the pace of a host. */
void play (const std::atomic<bool>& isPlaying, Instance& instance, const HostLayout& layout)
{
    test::Block block (test::Signals (layout.channels(), test::Signal (512)));

    for (; isPlaying; std::this_thread::sleep_for (std::chrono::duration<double> (512 / layout.rate)))
        instance.process (block.from (0), 512, {});
}

void settle (Instance& instance)
{
    for (int round = 0; round < 2; ++round)
    {
        instance.settle();
        std::this_thread::sleep_for (std::chrono::milliseconds (500));
    }
}
} // namespace

// The rows rise, so that each sets the process's peak anew.
void memory()
{
    fmt::print ("| One instance with a noise room | Held | Peak, with a turn of Treble |\n|---|--:|--:|\n");
    const auto third = ChannelLayout::ofKind (16, ChannelLayout::Kind::ambix);
    const auto before = test::statusBytes ("VmRSS:"), heap = test::bytesInUse();

    for (const auto& [name, seconds, layout] : { std::tuple ("3 s, stereo, 48 kHz", 3.0, HostLayout { 48000, 2, 2 }),
                                                 { "3 s, 16 channels, 48 kHz", 3, { 48000, third, third } },
                                                 { "30 s, 16 channels, 192 kHz", 30, { 192000, third, third } } })
    {
        Instance instance ({ [] (const auto&, bool) {}, [] (std::size_t) {} });
        instance.patch.setNormalized (Param::model, 0);
        instance.patch.setNormalized (Param::room, specOf (Param::room).normalize (seconds));
        instance.prepare (layout);

        std::atomic<bool> isPlaying { true };
        std::thread audio (play, std::cref (isPlaying), std::ref (instance), layout);
        settle (instance);
        const auto held = test::bytesInUse() - heap;
        instance.patch.setNormalized (Param::treble, 0.45F);
        settle (instance);
        isPlaying = false;
        audio.join();

        fmt::print ("| {} | {} MB | {} MB |\n", name, held / 1000000,
                    (test::statusBytes ("VmHWM:") - before) / 1000000);
    }
}
} // namespace faltung::bench
