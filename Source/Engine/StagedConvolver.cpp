#include "Engine/StagedConvolver.h"

#include "Base/Denormals.h"

#include <atomic>
#include <bit>

namespace faltung
{
namespace
{
constexpr std::size_t maxStages = 24; // block sizes are different powers of two, below the longest kernel

/** Nearly: what does not fit the slab is allocated on its own. */
std::size_t bytesFor (const KernelShape& shape, const RealtimePlan& whole)
{
    auto [tickFrames, length, plans, restOfHead] = whole;
    constexpr std::size_t spare = 160; // for each channel
    const auto largestBlock = plans.empty() ? tickFrames : plans.back().blockFrames;
    auto floats =
        2 * (std::min (shape.differentTaps, shape.differentPaths * length) + shape.differentPaths * largestBlock)
        + shape.paths * leastTickFrames + shape.inputs * (2 * largestBlock + spare)
        + (shape.inputs + shape.outputs + 2) * (2 * tickFrames + spare);

    plans.push_back (restOfHead);

    for (const auto& plan : plans)
        floats += 2 * plan.blockFrames * plan.partitions * shape.inputs
                  + shape.outputs * (plan.blocksPerReading() + 2) * (2 * plan.blockFrames + spare);

    return floats * sizeof (float);
}

/** Counts the convolvers of the process, so that each has its own turn for the bursts of its stages. */
std::atomic<std::size_t> convolverCount { 0 };
} // namespace

StagedConvolver::StagedConvolver (const Kernel& kernel, const RealtimePlan& plan)
    : StagedConvolver (kernel, plan, KernelShape::of (kernel))
{}

StagedConvolver::StagedConvolver (const Kernel& kernel, const RealtimePlan& plan, const KernelShape& shape)
    : length (shape.length), tickFrames (plan.tickFrames), slab (bytesFor (shape, plan)),
      head (Head::make (kernel, plan, slab)),
      ringFrames (2 * (plan.stages.empty() ? tickFrames : plan.stages.back().blockFrames)),
      recent (Channels<float>::zeros (kernel.inputs(), ringFrames, leastTickFrames, &slab)),
      tails (Channels<float>::zeros (kernel.outputs(), tickFrames, 0, &slab))
{
    stages.reserve (plan.stages.size());

    // Its own stages have different turns too.
    for (auto turn = convolverCount++; const auto& stage : plan.stages)
        stages.emplace_back (kernel, stage, tickFrames, turn++, slab);
}

void StagedConvolver::process (const float* const* in, float* const* out, std::size_t frames) noexcept
{
    std::size_t done = isAsleep ? sleepThrough (in, out, 0, frames) : 0;

    if (done == frames)
        return;

    const ScopedFlushDenormals flush;

    while (done < frames)
    {
        const auto count = std::min (frames - done, tickFrames - static_cast<std::size_t> (clock & (tickFrames - 1)));
        filter (in, out, done, count);
        done += count;
        clock += count;
        unwanted -= std::min<std::uint64_t> (unwanted, count);

        if ((clock & (tickFrames - 1)) == 0)
            endTick();

        if (isAsleep)
            done += sleepThrough (in, out, done, frames - done);
    }
}

std::size_t StagedConvolver::sleepThrough (const float* const* in, float* const* out, std::size_t offset,
                                           std::size_t frames) noexcept
{
    auto silence = frames;

    for (std::size_t input = 0; input < recent.size(); ++input)
        silence = arithmetic.findAudible (in[input] + offset, silence);

    for (std::size_t output = 0; output < tails.size(); ++output)
        std::fill_n (out[output] + offset, silence, 0.0F);

    unwanted -= std::min<std::uint64_t> (unwanted, silence);

    // A long tick is cheap only if calls bring it whole, so it begins where this call did, or where the next one that
    // is heard will.
    if (silence < frames)
        wake (tickFrames == leastTickFrames
                  ? 0
                  : static_cast<std::size_t> (unwanted > 0 ? 0 - unwanted : offset + silence) & (tickFrames - 1));

    return silence;
}

// The stages need no clearing: they read nothing that was not written since the clock was at zero.
void StagedConvolver::wake (std::size_t framesIntoTick) noexcept
{
    for (std::size_t input = 0; input < recent.size(); ++input)
        std::fill_n (recent[input] - leastTickFrames, leastTickFrames + framesIntoTick, 0.0F);

    tails.clear();
    clock = lastSoundEnd = framesIntoTick;
    isAsleep = tickHasSound = false;
}

void StagedConvolver::filter (const float* const* in, float* const* out, std::size_t offset,
                              std::size_t frames) noexcept
{
    const auto at = static_cast<std::size_t> (clock & (ringFrames - 1)), first = at & (tickFrames - 1);
    std::array<const float*, Kernel::maxChannels> ticks; // NOLINT(*-member-init): 64 stores would show in a call

    for (std::size_t input = 0; input < recent.size(); ++input)
    {
        tickHasSound = arithmetic.copyAudible (in[input] + offset, recent[input] + at, frames) || tickHasSound;
        ticks[input] = recent[input] + at - first;
    }

    head->filter (
        { ticks.data(), tails.data(), first, first + frames, clock >> std::countr_zero (tickFrames), unwanted }, out,
        offset);
}

void StagedConvolver::endTick() noexcept
{
    lastSoundEnd = tickHasSound ? clock : lastSoundEnd;
    tickHasSound = false;

    if (clock - lastSoundEnd >= length)
    {
        isAsleep = true;
        return;
    }

    if ((clock & (ringFrames - 1)) == 0)
        for (std::size_t input = 0; input < recent.size(); ++input)
            std::copy_n (recent[input] + ringFrames - leastTickFrames, leastTickFrames,
                         recent[input] - leastTickFrames);

    // The long stages come first, so that what is heard of them can arrive from memory while the short ones work.
    for (auto stage = stages.rbegin(); stage != stages.rend(); ++stage)
        stage->tick (clock, recent, ringFrames, unwanted);

    for (std::size_t output = 0; output < tails.size(); ++output)
    {
        std::array<const float*, maxStages> parts; // NOLINT(*-member-init): as above
        std::size_t count = 0;

        for (const auto& stage : stages)
            if (const auto* part = stage.heard (output))
                parts[count++] = part;

        arithmetic.sum (parts.data(), count, tails[output], tickFrames);
    }
}
} // namespace faltung
