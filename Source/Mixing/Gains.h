#pragma once

#include "Settings/Settings.h"

namespace faltung
{
/** The live settings, as factors. The default is a bypass. */
struct Gains
{
    double dry = 1, wet = 0;
    double width = 1; ///< The gain of a stereo wet signal's side, relative to its middle.

    /** The wet gain of a channel that the kernel only passes on, such as LFE. With `dry` it adds up to `gain`. */
    double passed = 0;

    /** The caller gives the output gain, since the command applies that setting later. */
    static Gains of (const Settings& settings, double gain) noexcept
    {
        const auto mix = settings.mix.ratio(), passed = settings.keepDry ? 0 : mix;
        return { gain * (1 - passed), gain * mix * settings.wet.factor(), settings.width.ratio(), gain * passed };
    }

    bool isBypass() const noexcept { return dry == 1 && wet == 0; }
    bool operator== (const Gains&) const = default;
};

/** A linear ramp of the dry, middle and side gains, so that the output lies between those of its two ends.
    Ramps of the settings themselves would multiply: a rising gain and a falling mix would peak halfway.
*/
class GainRamp
{
public:
    explicit GainRamp (const Gains& initial = {}) noexcept : target (initial) {}

    /** Starts a ramp of `frames` frames, or jumps if that is 0. */
    void aim (const Gains& goal, std::size_t frames) noexcept
    {
        if (frames > 0 && goal == target)
            return;

        start = now();
        target = goal;
        length = framesLeft = frames;
    }

    bool isMoving() const noexcept { return framesLeft > 0; }

    Gains now() const noexcept
    {
        if (! isMoving())
            return target;

        const auto left = static_cast<double> (framesLeft) / static_cast<double> (length);
        const auto between = [left] (double from, double to) { return to + (from - to) * left; };
        const auto wet = between (start.wet, target.wet),
                   side = between (start.wet * start.width, target.wet * target.width);
        return { between (start.dry, target.dry), wet, wet > 0 ? side / wet : 1,
                 between (start.passed, target.passed) };
    }

    /** Advances a moving ramp by one frame. */
    Gains next() noexcept
    {
        --framesLeft;
        return now();
    }

private:
    Gains start, target;
    std::size_t length = 0, framesLeft = 0;
};
} // namespace faltung
