#pragma once

#include "Plugin/Core/Instance.h"
#include "Support/Catch.h"
#include "Support/Scratch.h"
#include "Support/Signals.h"

namespace faltung::test
{
/** A Instance with the least of a host around it. */
struct Rig
{
    using Pace = Player::Pace;

    std::atomic<std::size_t> latency { 0 };
    Instance instance { { [] (const auto&, bool) {}, [this] (std::size_t frames) { latency = frames; } } };

    void set (Param param, double value) { instance.store.positions.set (param, specOf (param).positionOf (value)); }
    double get (Param param) const { return instance.store.patch().positions.value (param); }

    /** Makes this the source, at its own level and with no dry signal. */
    void load (const Scratch& scratch, const Signals& channels, double rate = 48000,
               const std::string& name = "response.wav")
    {
        writeResponse (scratch / name, { channels, rate }, Overwrite::allowed, Encoding::float64);
        set (Param::normalize, static_cast<double> (Normalize::none));
        set (Param::mix, 100);
        instance.loadResponse ({ scratch / name });
        instance.settle();
    }

    Signals play (Signals input, Pace pace = Pace::realTime, std::size_t blockFrames = 128)
    {
        input.resize (instance.player.layout().outputs, Signal (input[0].size(), 0.5));
        Block block (input);

        for (std::size_t done = 0; done < block.frames(); done += blockFrames)
            instance.process (block.from (done), std::min (blockFrames, block.frames() - done), pace, false);

        return block.signals();
    }
};

inline constexpr Layout mono { 48000, 1, 1 }, stereo { 48000, 2, 2 };

inline void append (Signal& signal, const Signal& more)
{
    signal.insert (signal.end(), more.begin(), more.end());
}
} // namespace faltung::test
