#pragma once

#include "Engine/Partitions.h"

#include <optional>

/** How a kernel is cut up, chosen by a model of the cost.

    The model's figures are fixed and not measured at run time: a plan decides the rounding, and the same command has to
    give the same bytes. Near its best the cost is flat, so figures that are off by half lose little.
*/
namespace faltung
{
/** The plan for offline rendering: equal partitions, and blocks gathered into chunks that threads take in turn. */
struct OfflinePlan
{
    std::size_t points = 0; ///< The transform's size, or 0 for the direct filter.
    std::size_t taps = 0;   ///< The taps of one partition, which are a multiple of vectorFrames.
    std::size_t partitions = 1;
    std::size_t blockFrames = 0;
    std::size_t blocksPerChunk = 1;
    bool sumsTogether = false;       ///< The blocks of a chunk share one reading of the kernel.
    std::size_t outputsTogether = 1; ///< The number of outputs that share one read of the input's spectra.

    std::size_t chunkFrames() const noexcept { return blockFrames * blocksPerChunk; }

    /** The cheapest. If the input's length is given, what it costs to transform the kernel counts too. */
    static OfflinePlan choose (const KernelShape&, std::size_t sampleBytes,
                               std::optional<std::size_t> inputFrames = {});

    /** A kernel that fits one partition leaves the rest of the transform to the block, which is then longer than N. */
    static OfflinePlan withPoints (const KernelShape&, std::size_t points);
    static OfflinePlan direct (const KernelShape&);
};

/** The real-time convolver works in ticks, and its Head filters each piece of a tick at once. The shortest tick has
    a direct filter for that. A longer one has a transform, which is far cheaper if calls bring whole ticks.
*/
inline constexpr std::size_t leastTickFrames = 64, mostTickFrames = 4096;

/** The tick for calls that usually have that many frames. */
std::size_t tickFramesFor (const KernelShape&, std::size_t usualFrames);

struct StagePlan
{
    std::size_t blockFrames, firstTap, partitions;

    /** The number of blocks that one read of the partitions serves; see Stage. */
    std::size_t blocksPerReading() const noexcept;

    /** The nanoseconds per point and path, `age` blocks after that read, with `workingBytes` of spectra in use. */
    double sumCost (std::size_t age, std::size_t workingBytes) const noexcept;
};

/** The plan of a real-time convolver. */
struct RealtimePlan
{
    std::size_t tickFrames = leastTickFrames;
    std::size_t length = 1; ///< Taps from here on may be left out.
    std::vector<StagePlan> stages;

    /** A head with a transform takes the stage with blocks of one tick in, since both need the same spectra. */
    StagePlan restOfHead {};

    /** The stages for these block sizes, which are rising powers of two. The first stage has blocks of one tick, and
        starts where the head ends. Each other starts at twice its block size, which leaves it a block's time to work.
    */
    static RealtimePlan withBlocks (std::size_t length, const std::vector<std::size_t>& laterBlocks,
                                    std::size_t tickFrames = leastTickFrames);

    /** The cheapest with that tick. */
    static RealtimePlan choose (const KernelShape&, std::size_t tickFrames = leastTickFrames);
};

/** Nanoseconds a point for one transform in one direction, in single precision. */
double transformCost (std::size_t points);
} // namespace faltung
