#pragma once

#include "Engine/Head.h"
#include "Engine/Stage.h"

namespace faltung
{
/** What RealtimeConvolver is made of, for any plan: a Head for the first taps, and stages for the rest.

    It goes by frames taken in and never by calls, so with a direct head the output does not depend on how they are
    split. Its clock starts with the first sound after a reset. When the tail has died away it resets itself, and
    sleeps.
*/
class StagedConvolver
{
public:
    StagedConvolver (const Kernel&, const RealtimePlan&);

    void process (const float* const* in, float* const* out, std::size_t frames) noexcept;

    void reset() noexcept
    {
        isAsleep = true;
        unwanted = 0;
    }

    /** The caller discards the next `frames` output frames, so they may be anything. Later frames are the same, and
        with a direct head to the bit. A longer tick is timed to begin where they do. This takes in past input for a
        fraction of the cost of playing it. Only reset() undoes it.
    */
    void skipOutput (std::uint64_t frames) noexcept { unwanted = std::max (unwanted, frames); }

private:
    StagedConvolver (const Kernel&, const RealtimePlan&, const KernelShape&);

    std::size_t sleepThrough (const float* const* in, float* const* out, std::size_t offset,
                              std::size_t frames) noexcept;
    void wake (std::size_t framesIntoTick) noexcept;
    void filter (const float* const* in, float* const* out, std::size_t offset, std::size_t frames) noexcept;
    void endTick() noexcept;

    Arithmetic<float> arithmetic = Arithmetic<float>::get();
    std::size_t length, tickFrames;
    Slab slab;
    std::unique_ptr<Head> head;
    std::vector<Stage> stages;

    std::size_t ringFrames;
    Channels<float> recent; ///< A ring of the input. The margin before it repeats its end, for the direct filter.
    Channels<float> tails;  ///< What all the stages add during this tick.

    std::uint64_t clock = 0, lastSoundEnd = 0, unwanted = 0;
    bool isAsleep = true, tickHasSound = false;
};
} // namespace faltung
