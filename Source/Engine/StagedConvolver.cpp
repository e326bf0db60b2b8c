#include "Engine/StagedConvolver.h"

#include "Base/Denormals.h"

namespace faltung
{
namespace
{
constexpr std::size_t maxStages = 24; // block sizes are different powers of two, below the longest kernel

/** Nearly: what does not fit the slab is allocated on its own. */
std::size_t bytesFor (const KernelShape& shape, const std::vector<StagePlan>& plans)
{
    constexpr std::size_t spare = 160; // for each channel
    const auto largestBlock = plans.empty() ? tickFrames : plans.back().blockFrames;
    auto floats = 2 * (shape.differentTaps + shape.differentPaths * largestBlock) + shape.paths * tickFrames
                  + shape.inputs * (2 * largestBlock + spare) + (shape.outputs + 1) * spare;

    for (const auto& plan : plans)
        floats += 2 * plan.blockFrames * plan.partitions * shape.inputs
                  + shape.outputs * (plan.blocksPerReading() + 2) * (2 * plan.blockFrames + spare);

    return floats * sizeof (float);
}
} // namespace

StagedConvolver::StagedConvolver (const Kernel& kernel, const std::vector<StagePlan>& plans)
    : StagedConvolver (kernel, plans, KernelShape::of (kernel))
{}

StagedConvolver::StagedConvolver (const Kernel& kernel, const std::vector<StagePlan>& plans, const KernelShape& shape)
    : length (shape.length), slab (bytesFor (shape, plans)), head (kernel, tickFrames, &slab),
      ringFrames (2 * (plans.empty() ? tickFrames : plans.back().blockFrames)),
      recent (Channels<float>::zeros (kernel.inputs(), ringFrames, tickFrames, &slab)),
      tails (Channels<float>::zeros (kernel.outputs(), tickFrames, 0, &slab)),
      scratch (AlignedBuffer<float>::zeros (tickFrames, &slab))
{
    stages.reserve (plans.size());

    for (const auto& plan : plans)
        stages.emplace_back (kernel, plan, slab);
}

void StagedConvolver::process (const float* const* in, float* const* out, std::size_t frames) noexcept
{
    std::size_t done = isAsleep ? sleepThrough (in, out, 0, frames) : 0;

    if (done == frames)
        return;

    const ScopedFlushDenormals flush;

    while (done < frames)
    {
        const auto count = std::min (frames - done, tickFrames - static_cast<std::size_t> (clock % tickFrames));
        filter (in, out, done, count);
        done += count;
        clock += count;
        unwanted -= std::min<std::uint64_t> (unwanted, count);

        if (clock % tickFrames == 0)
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

    if (silence < frames)
        wake();

    return silence;
}

// The stages need no clearing: they read nothing that was not written since the clock was at zero.
void StagedConvolver::wake() noexcept
{
    for (std::size_t input = 0; input < recent.size(); ++input)
        std::fill_n (recent[input] - tickFrames, tickFrames, 0.0F);

    tails.clear();
    clock = lastSoundEnd = 0;
    isAsleep = tickHasSound = false;
}

void StagedConvolver::filter (const float* const* in, float* const* out, std::size_t offset,
                              std::size_t frames) noexcept
{
    // The direct filter starts on a whole vector, so it may work out some frames a second time.
    const auto at = static_cast<std::size_t> (clock & (ringFrames - 1));
    const auto lead = at % vectorFrames;
    const auto isWhole = lead == 0 && frames % vectorFrames == 0;
    std::array<const float*, Kernel::maxChannels> sources; // NOLINT(*-member-init): 64 stores would show in a call

    for (std::size_t input = 0; input < recent.size(); ++input)
    {
        tickHasSound = arithmetic.copyAudible (in[input] + offset, recent[input] + at, frames) || tickHasSound;
        sources[input] = recent[input] + at - lead;
    }

    for (std::size_t output = 0; output < tails.size() && unwanted < frames; ++output)
    {
        head.apply (output, sources.data(), tails[output] + at % tickFrames - lead,
                    isWhole ? out[output] + offset : scratch.data(), lead + frames);

        if (! isWhole)
            std::copy_n (scratch.data() + lead, frames, out[output] + offset);
    }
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
            std::copy_n (recent[input] + ringFrames - tickFrames, tickFrames, recent[input] - tickFrames);

    for (auto& stage : stages)
        stage.tick (clock, recent, ringFrames, unwanted);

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
