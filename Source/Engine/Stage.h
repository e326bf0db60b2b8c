#pragma once

#include "Engine/Channels.h"
#include "Engine/Plans.h"

namespace faltung
{
/** One uniformly partitioned part of the real-time convolver, whose work is dealt out evenly to the ticks.

    While block b + 1 of the input arrives, the stage transforms block b, sums its products and transforms back, and
    the result is heard during block b + 2. A stage whose block is one tick does all that at once, and is heard during
    block b + 1.

    The sums are bound by memory, and the next few blocks need nearly the same spectra. So the tiles are split into as
    many groups, which take turns: one group reads everything, and sums what is known of all those blocks at once.
    The others only add the input that has come since their turn.
*/
class Stage
{
public:
    Stage (const Kernel&, const StagePlan&, Slab&);

    /** Does the work that falls due when `frames` frames, a multiple of tickFrames, have arrived since the start.
        `recent` is a ring of the input, of `ringFrames` frames, which holds at least two blocks. Work that could be
       heard only in the next `unwanted` frames is left out.
    */
    void tick (std::uint64_t frames, const Channels<float>& recent, std::size_t ringFrames,
               std::uint64_t unwanted) noexcept;

    /** What the stage adds to an output during the tick after the last call of tick(), or null for nothing. */
    const float* heard (std::size_t output) const noexcept
    {
        return isHeard && writes[output] != 0 ? results[output] + heardAt : nullptr;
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

    void schedule (const StagePlan&, std::size_t inputs);
    void beginBlock() noexcept;
    void run (const Task&, const Channels<float>& recent, std::size_t blockAt) noexcept;

    /** Results go round three blocks: the one that is heard, the one being finished, and its overlap. */
    std::size_t resultOffset (std::uint64_t index) const noexcept
    {
        return static_cast<std::size_t> (index % 3) * blockFrames;
    }

    float* spectrumOf (std::size_t output, std::uint64_t index) const noexcept
    {
        return spectra[output * groups + (index & (groups - 1))];
    }

    std::size_t blockFrames, groups;
    Arithmetic<float> arithmetic = Arithmetic<float>::get();
    Partitions<float> partitions;
    std::size_t groupTiles;
    SpectrumHistory<float> history;
    Channels<float> spectra, results;
    std::vector<char> writes;

    std::vector<Task> tasks;
    std::vector<std::size_t> firstTaskOfTick;

    std::vector<ProductSum<float>> sums;
    std::vector<ProductSumAhead<float>> sumsAhead;
    std::vector<std::size_t> firstSumOfAge; ///< A group's age is the number of blocks since its turn.
    std::size_t sumsAheadCount = 0, heardAt = 0;
    std::uint64_t block = 0;
    bool isHeard = false, transformsBlock = true, sumsBlock = true;
};
} // namespace faltung
