#pragma once

#include "Plugin/Core/Patch/Parameters.h"

namespace faltung
{
/** Mix, Gain and Width as the weights of what makes an output: its dry signal, its wet one, and the other side's wet
   one. As it is made, it is a bypass.
*/
struct Gains
{
    float dry = 1, same = 0, other = 0;

    /** From the positions of those parameters. */
    static Gains of (float mixPosition, float gainPosition, float widthPosition) noexcept
    {
        const auto mix = static_cast<float> (Quantity { specOf (Param::mix).valueAt (mixPosition) }.ratio());
        const auto gain = static_cast<float> (Quantity { specOf (Param::gain).valueAt (gainPosition) }.factor());
        const auto width = static_cast<float> (Quantity { specOf (Param::width).valueAt (widthPosition) }.ratio());
        return { gain * (1 - mix), gain * mix * (1 + width) / 2, gain * mix * (1 - width) / 2 };
    }

    static Gains of (const ParameterSet& at) noexcept { return of (at[Param::mix], at[Param::gain], at[Param::width]); }

    bool operator== (const Gains&) const = default;
};

/** A straight line from one set of gains to another, on which the output lies between those of the two ends. Ramps of
   the parameters themselves would multiply: a rising Gain and a falling Mix peak in the middle.
*/
class GainRamp
{
public:
    /** With no frames it jumps. */
    void aim (const Gains& goal, std::size_t frames) noexcept
    {
        if (frames > 0 && goal == target)
            return;

        const auto from = now();
        const auto count = static_cast<float> (std::max<std::size_t> (frames, 1));
        step = { (goal.dry - from.dry) / count, (goal.same - from.same) / count, (goal.other - from.other) / count };
        target = goal;
        framesLeft = frames;
    }

    bool isMoving() const noexcept { return framesLeft > 0; }

    Gains now() const noexcept
    {
        const auto left = static_cast<float> (framesLeft);
        return { target.dry - step.dry * left, target.same - step.same * left, target.other - step.other * left };
    }

    /** Only while it is moving. */
    Gains next() noexcept
    {
        --framesLeft;
        return now();
    }

private:
    Gains target, step;
    std::size_t framesLeft = 0;
};
} // namespace faltung
