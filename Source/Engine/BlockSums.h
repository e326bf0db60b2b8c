#pragma once

#include "Engine/Channels.h"
#include "Engine/Plans.h"

namespace faltung
{
/** The part of a real-time stage between its transforms: the input's recent spectra, and their sums with the
   partitions.

    The sums are bound by memory, and the next few blocks need nearly the same spectra. So the tiles are split into as
    many groups, which take turns: one group reads everything, and sums what is known of all those blocks at once.
    The others only add the input that has come since their turn. A group's age is the number of blocks since then.
*/
class BlockSums
{
public:
    BlockSums (const Kernel&, const StagePlan&, Slab&);

    /** The caller will discard `unwanted` frames. A block's spectrum reaches as far ahead as there are partitions, and
        its sums as far as there are groups.
    */
    bool needsSpectrum (std::uint64_t unwanted) const noexcept
    {
        return unwanted < (std::max (groups, partitions.depth()) + 3) * blockFrames;
    }
    bool needsSums (std::uint64_t unwanted) const noexcept { return unwanted < (groups + 3) * blockFrames; }

    /** Prepares the sums of a block. They may be run once its spectra are in the history. */
    void begin (std::uint64_t block) noexcept;

    /** Works on some tiles of the group that has that age. */
    void run (std::size_t age, std::size_t firstTile, std::size_t lastTile) noexcept;

    /** Whole once all groups have been run for that block, and then the caller's to use up. */
    float* spectrumOf (std::size_t output, std::uint64_t index) const noexcept
    {
        return spectra[output * groups + (index & (groups - 1))];
    }
    bool writes (std::size_t output) const noexcept { return isWritten[output] != 0; }

    const std::size_t blockFrames, groups;
    Partitions<float> partitions;
    const std::size_t groupTiles;
    SpectrumHistory<float> history;

private:
    Arithmetic<float> arithmetic = Arithmetic<float>::get();
    Channels<float> spectra;
    std::vector<char> isWritten;

    std::vector<ProductSum<float>> sums;
    std::vector<ProductSumAhead<float>> sumsAhead;
    std::vector<std::size_t> firstSumOfAge;
    std::size_t sumsAheadCount = 0;
    std::uint64_t block = 0;
};
} // namespace faltung
