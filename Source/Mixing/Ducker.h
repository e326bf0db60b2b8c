#pragma once

#include "Settings/Settings.h"

#include <algorithm>

namespace faltung
{
/** The settings of ducking, at one sample rate. */
struct Ducking
{
    double depthDb = 0, thresholdDb = 0, releaseFrames = 0;

    static Ducking of (const Settings& settings, double rate) noexcept
    {
        return { settings.duck.value, settings.duckThreshold.value, settings.duckRelease.frames (rate) };
    }

    bool isOn() const noexcept { return depthDb > 0; }

    /** How far back the input still has an effect on the gain. */
    std::size_t memoryFrames (double rate) const noexcept;

    bool operator== (const Ducking&) const = default;
};

/** Finds the gain of the wet signal from the level of the dry one, frame by frame, so the block size does not matter.

    The level is the highest peak of all channels in the last 40 ms. That window holds a whole period of the lowest
    note, so a steady note has a steady level, and the gain has no ripple. The reduction rises at once and falls evenly
    in decibels, and two low-pass filters round its corners, so that it does not click.

    It belongs to the stream and not to a kernel. Only the constructor allocates.
*/
class Ducker
{
public:
    explicit Ducker (double rate);

    /** Writes the gains of the next `frames` frames. The dry signal is silent after `dryFrames` of them. Returns false,
        and writes nothing, if ducking is off and has let go.
    */
    template <typename T>
    bool process (const Ducking& ducking, const T* const* dry, std::size_t channels, std::size_t dryFrames, T* gains,
                  std::size_t frames) noexcept
    {
        if (! follow (ducking))
            return false;

        std::fill_n (gains, frames, T {});

        for (std::size_t c = 0; c < channels; ++c)
            for (std::size_t n = 0; n < std::min (dryFrames, frames); ++n)
                gains[n] = std::max (gains[n], std::abs (dry[c][n]));

        for (std::size_t n = 0; n < frames; ++n)
            gains[n] = static_cast<T> (nextGain (nextLevel (static_cast<float> (gains[n]))));

        return true;
    }

    /** Forgets the input. */
    void reset() noexcept;

    double reductionDb() const noexcept { return state.reductionDb; }

private:
    bool follow (const Ducking&) noexcept;
    float nextLevel (float peak) noexcept;
    double nextGain (float level) noexcept;

    struct State
    {
        std::size_t position = 0;
        float blockPeak = 0;
        float level = -1;     ///< The last level, or -1 if `target` has to be found anew.
        double target = 0;    ///< The share of the full depth that this level asks for.
        double amount = 0;    ///< That share, with the release.
        double roundedDb = 0; ///< The output of the first low-pass filter.
        double reductionDb = 0, gain = 1;
    };

    /** Before `position`, the peaks of this block. From there on, the highest peak of the last block's rest. */
    std::vector<float> window;
    double smoothing, releaseStep = 1;
    Ducking settings;
    State state;
    bool isRunning = false;
};
} // namespace faltung
