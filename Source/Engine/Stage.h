#pragma once

#include "Engine/BlockSums.h"

namespace faltung
{
/** One uniformly partitioned part of the real-time convolver, whose work is dealt out to the ticks in bursts.

    While block b + 1 of the input arrives, the stage transforms block b, sums its products and transforms back, and
    the result is heard during block b + 2. A stage whose block is one tick does all that at once, and is heard during
    block b + 1.

    A few long bursts are cheaper than a little work in every tick, which finds its buffers cold each time. Convolvers
    take different ticks for theirs, so that a mix of many has an even load. The result does not depend on that.
*/
class Stage
{
public:
    /** Stages of one size that have different `turn`s work in different ticks, as far as there are any. */
    Stage (const Kernel&, const StagePlan&, std::size_t tickFrames, std::size_t turn, Slab&);

    /** Does the work that falls due when `frames` frames, a whole number of ticks, have arrived since the start.
        `recent` is a ring of the input, of `ringFrames` frames, which holds at least two blocks. Work that could be
       heard only in the next `unwanted` frames is left out.
    */
    void tick (std::uint64_t frames, const Channels<float>& recent, std::size_t ringFrames,
               std::uint64_t unwanted) noexcept;

    /** What the stage adds to an output during the tick after the last call of tick(), or null for nothing. */
    const float* heard (std::size_t output) const noexcept
    {
        return isHeard && sums.writes (output) ? results[output] + heardAt : nullptr;
    }

private:
    struct Task
    {
        enum class Kind : std::uint8_t
        {
            forward,
            sum,
            inverse
        };

        Kind kind;
        std::size_t channel, first, last; ///< A sum has no channel but a group's age, and tiles within the group.
    };

    void schedule (const StagePlan&, std::size_t inputs, std::size_t turn);
    void run (const Task&, const Channels<float>& recent, std::size_t blockAt) noexcept;

    /** Results go round three blocks: the one that is heard, the one being finished, and its overlap. */
    std::size_t resultOffset (std::uint64_t index) const noexcept
    {
        return static_cast<std::size_t> (index % 3) * blockFrames;
    }

    std::size_t blockFrames, tickFrames;
    BlockSums sums;
    Channels<float> results;

    std::vector<Task> tasks;
    std::vector<std::size_t> firstTaskOfTick;

    std::size_t heardAt = 0;
    std::uint64_t block = 0;
    bool isHeard = false, transformsBlock = true, sumsBlock = true;
};
} // namespace faltung
