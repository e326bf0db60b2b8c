#include "Engine/BlockSums.h"

namespace faltung
{
BlockSums::BlockSums (const Kernel& kernel, const StagePlan& plan, Slab& slab)
    : blockFrames (plan.blockFrames), groups (plan.blocksPerReading()),
      partitions (kernel, blockFrames, plan.firstTap, blockFrames, plan.partitions, &slab),
      groupTiles (partitions.transform().tiles() / groups),
      history (partitions.transform(), kernel.inputs(), partitions.depth(), &slab),
      spectra (Channels<float>::zeros (kernel.outputs() * groups, 2 * blockFrames, 0, &slab)),
      sums (2 * groups * partitions.maxSums()), sumsAhead (partitions.maxSums()), firstSumOfAge (groups + 1)
{
    for (std::size_t output = 0; output < kernel.outputs(); ++output)
        isWritten.push_back (partitions.writes (output) ? 1 : 0);

    history.touch();
}

void BlockSums::begin (std::uint64_t next) noexcept
{
    block = next;
    auto* end = sums.data();

    // Until the history is full, each of the blocks ahead has terms of its own.
    const auto isFused = groups == blocksAtOnce && block >= partitions.depth();
    auto* endAhead = sumsAhead.data();

    for (std::size_t output = 0; output < isWritten.size() && isFused; ++output)
        endAhead = partitions.describeSumsAhead (output, block, history,
                                                 { spectrumOf (output, block), spectrumOf (output, block + 1),
                                                   spectrumOf (output, block + 2), spectrumOf (output, block + 3) },
                                                 endAhead);

    sumsAheadCount = static_cast<std::size_t> (endAhead - sumsAhead.data());

    for (std::size_t age = 0; age < groups; ++age)
    {
        // A group that has had no turn yet starts from the first block.
        const Partitions<float>::Blocks news { age == 0 || age > block ? 0 : block + 1 - age, block + 1 };

        for (std::size_t output = 0; output < isWritten.size() && (age > 0 || ! isFused); ++output)
            for (auto target = block; writes (output) && target < block + (age == 0 ? groups : 1); ++target)
                end = partitions.describeSums (output, target, history, news, spectrumOf (output, target), end);

        firstSumOfAge[age + 1] = static_cast<std::size_t> (end - sums.data());
    }
}

void BlockSums::run (std::size_t age, std::size_t firstTile, std::size_t lastTile) noexcept
{
    const auto start = static_cast<std::size_t> ((block - age) & (groups - 1)) * groupTiles;

    if (age == 0 && sumsAheadCount > 0)
        arithmetic.sumProductsAhead (sumsAhead.data(), sumsAheadCount, start + firstTile, start + lastTile);
    else
        arithmetic.sumProducts (sums.data() + firstSumOfAge[age], firstSumOfAge[age + 1] - firstSumOfAge[age],
                                start + firstTile, start + lastTile);
}
} // namespace faltung
