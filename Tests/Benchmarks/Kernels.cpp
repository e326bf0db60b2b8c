#include "Benchmarks.h"
#include "Engine/faltung/faltung.h"
#include "Kernels/MakeKernel.h"
#include "Support/Signals.h"

#include <fmt/format.h>

namespace faltung::bench
{
void kernels()
{
    const Sources file { fileSource (
        { { test::decayingNoise (441000, 300000, 1), test::decayingNoise (441000, 300000, 2) }, 44100 }) };
    Settings plain { { "file" } }, shaped = plain, room;

    for (const auto& [name, value] : { std::pair ("start", "5ms"),
                                       { "fade-in", "20ms" },
                                       { "decay", "80%" },
                                       { "low-cut", "80Hz" },
                                       { "high-cut", "9kHz" },
                                       { "predelay", "20ms" } })
        findSetting (name)->read (shaped, value);

    auto stretched = shaped, leastPhase = shaped;
    stretched.stretch.value = 110;
    leastPhase.minPhase = true;
    room.room = { 10 / 1.3, Unit::seconds };

    fmt::print ("| 10 s stereo, until it is ready to play at 48 kHz | Time | Of its duration |\n|---|--:|--:|\n");

    for (const auto& [name, settings] : { std::pair ("From 44.1 kHz, normalized", plain),
                                          { "Also cut, faded, filtered and with its decay scaled", shaped },
                                          { "Also stretched", stretched },
                                          { "Also minimum phase, not stretched", leastPhase },
                                          { "A synthetic room", room } })
    {
        const auto seconds = leastSecondsFor (
            5,
            [&file, &sound = settings]
            {
                const RealtimeConvolver ready (
                    makeKernel (sound, sound.room.isSet() ? Sources { modelSource (sound) } : file, 48000, 2).kernel);
            });
        fmt::print ("| {} | {:.0f} ms | 1/{:.0f} |\n", name, 1000 * seconds, 10 / seconds);
    }
}

void numbers()
{
    fmt::print ("| Entries each | convolve(), ms | ns per n log2 n |\n|--:|--:|--:|\n");

    for (const std::size_t entries : { 10000U, 100000U, 1000000U, 4000000U })
    {
        const auto a = test::noise (entries, 1), b = test::noise (entries, 2);
        const auto seconds = leastSecondsFor (7, [&] { convolve (a, b); });
        fmt::print ("| {} | {:.2f} | {:.2f} |\n", entries, 1000 * seconds,
                    1e9 * seconds / (static_cast<double> (entries) * std::log2 (entries)));
    }
}
} // namespace faltung::bench
