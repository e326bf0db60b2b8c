#include "Engine/Plans.h"

#include <bit>
#include <cmath>
#include <limits>

namespace faltung
{
namespace
{
// Nanoseconds in single precision, from `faltung-bench` on processors with 512-bit vectors and 1 to 2 MB of second
// cache.
constexpr double directTapCost = 0.012;
constexpr double hotProductCost = 0.05;
constexpr double spectrumFetchCost = 0.16; // a point, from the L3 cache
constexpr double callCost = 25;

constexpr std::size_t leastChunkFrames = 16384;
constexpr std::size_t mostChunkSamples = std::size_t { 1 } << 20; // in and out: more would not stay in the L2 cache

double real (std::size_t count)
{
    return static_cast<double> (count);
}

/** The nanoseconds per point of one spectrum product, when `workingBytes` of spectra compete for the caches. */
double productCost (std::size_t workingBytes)
{
    return workingBytes <= 32 * 1024 ? hotProductCost : (workingBytes <= 1024 * 1024 ? 0.09 : 0.2);
}

double offlineCost (const OfflinePlan& plan, const KernelShape& shape, std::size_t sampleBytes,
                    std::optional<std::size_t> inputFrames)
{
    if (plan.points == 0)
        return directTapCost * real (plan.taps * shape.paths)
               * real (inputFrames.value_or (1) + (inputFrames ? shape.length : 0));

    // A chunk fetches each partition and each old spectrum once, and then uses them from the L1 cache.
    const auto transform = transformCost (plan.points * sampleBytes / sizeof (float));
    const auto fetches = plan.partitions > 1 ? 2 * real (plan.partitions) / real (plan.blocksPerChunk) + 2
                                             : (plan.sumsTogether ? 1 / real (plan.blocksPerChunk) : 0);
    const auto perPoint =
        transform * real (shape.inputs + shape.outputs)
        + real (shape.paths) * (hotProductCost * real (plan.partitions) + spectrumFetchCost * fetches);
    const auto perBlock = perPoint * real (plan.points) + callCost * real (shape.inputs + shape.outputs);

    if (! inputFrames)
        return perBlock / real (plan.blockFrames);

    constexpr double tableCost = 4; // a point: twiddles, and fresh pages
    return perBlock * real (divideRoundingUp (*inputFrames + shape.length, plan.blockFrames))
           + real (plan.points) * (tableCost + transform * real (plan.partitions * shape.paths));
}

/** Tries every rising list of block sizes, and leaves a branch as soon as its first stages cost more than the best. */
class StageSearch
{
public:
    StageSearch (const KernelShape& kernel, std::size_t tick) : shape (kernel), tickFrames (tick)
    {
        addStage (tick, tick, {});
    }

    std::vector<std::size_t> bestBlocks;

private:
    static constexpr std::size_t largestBlock = 131072;

    struct Load
    {
        double cost = 0;
        std::size_t workingBytes = 0;
    };

    /** The small stages come first: they run often enough to keep their place in the caches. */
    Load with (const StagePlan& stage, Load load) const
    {
        const auto groups = stage.blocksPerReading();
        load.workingBytes += stage.blockFrames * 2 * sizeof (float)
                             * (stage.partitions * (shape.inputs + shape.paths) + groups * shape.outputs);
        load.cost += (transformCost (stage.blockFrames) + callCost / 2 / real (tickFrames))
                     * real (shape.inputs + shape.outputs);

        for (std::size_t age = 0; age < groups; ++age)
            load.cost += stage.sumCost (age, load.workingBytes) * real (shape.paths) / real (groups);

        return load;
    }

    void addStage (std::size_t block, std::size_t firstTap, const Load& before)
    {
        if (firstTap >= shape.length || before.cost >= leastCost)
            return;

        const auto upTo = [&] (std::size_t end) {
            return with ({ block, firstTap, divideRoundingUp (end - firstTap, block) }, before);
        };

        if (const auto cost = upTo (shape.length).cost; cost < leastCost)
        {
            leastCost = cost;
            bestBlocks = blocks;
        }

        for (auto next = 2 * block; next <= largestBlock && 2 * next < shape.length; next *= 2)
        {
            blocks.push_back (next);
            addStage (next, 2 * next, upTo (2 * next));
            blocks.pop_back();
        }
    }

    const KernelShape& shape;
    std::size_t tickFrames;
    std::vector<std::size_t> blocks;
    double leastCost = std::numeric_limits<double>::infinity();
};
} // namespace

double transformCost (std::size_t points)
{
    const auto levels = std::log2 (real (points));
    return 0.3 + 0.015 * levels + 0.07 * std::max (0.0, levels - 12) + 0.25 * std::max (0.0, levels - 15);
}

OfflinePlan OfflinePlan::direct (const KernelShape& shape)
{
    const auto taps = roundUp (shape.length, vectorFrames);
    return { 0, taps, 1, std::max (taps, leastChunkFrames), 1 };
}

OfflinePlan OfflinePlan::withPoints (const KernelShape& shape, std::size_t points)
{
    OfflinePlan plan;
    plan.points = points;
    plan.taps = std::min (points, roundUp (shape.length, vectorFrames));
    plan.partitions = divideRoundingUp (shape.length, plan.taps);
    plan.blockFrames = 2 * points - plan.taps;

    const auto affordable = mostChunkSamples / (plan.blockFrames * (shape.inputs + shape.outputs));
    const auto worthSharing = std::min ({ shape.isMatrix() ? 8 : plan.partitions, std::size_t { 8 },
                                          std::max<std::size_t> (affordable, plan.partitions >= 12 ? 4 : 2) });
    plan.blocksPerChunk = std::max (worthSharing, divideRoundingUp (leastChunkFrames, plan.blockFrames));
    plan.sumsTogether = plan.partitions > 1 || shape.isMatrix();
    plan.outputsTogether = shape.isMatrix() ? std::min<std::size_t> (shape.outputs, 16) : 1;
    return plan;
}

OfflinePlan OfflinePlan::choose (const KernelShape& shape, std::size_t sampleBytes,
                                 std::optional<std::size_t> inputFrames)
{
    auto best = direct (shape);

    // Past 2^17 points a lane's buffers take more memory than the kernel, and gain nothing unless it is minutes long.
    const auto mostPoints = std::clamp<std::size_t> (shape.length / 16, 1 << 17, 1 << 19);

    for (auto points = Transform<float>::minPoints; points <= mostPoints; points *= 2)
    {
        // Once the kernel fits, a longer block has to be worth what it wastes on short files.
        const auto margin = best.points > 0 && best.partitions == 1 && ! inputFrames ? 1.04 : 1;

        if (const auto plan = withPoints (shape, points); margin * offlineCost (plan, shape, sampleBytes, inputFrames)
                                                          < offlineCost (best, shape, sampleBytes, inputFrames))
            best = plan;
    }

    return best;
}

std::size_t StagePlan::blocksPerReading() const noexcept
{
    // Each group needs a tile, which is 64 points at most.
    return partitions >= 6 && blockFrames >= blocksAtOnce * leastTickFrames ? blocksAtOnce : 1;
}

double StagePlan::sumCost (std::size_t age, std::size_t workingBytes) const noexcept
{
    const auto fetch = productCost (workingBytes);

    if (blocksPerReading() == 1)
        return fetch * real (partitions);

    return age == 0 ? (fetch + 2 * hotProductCost) * real (partitions) + 2 * fetch : fetch * real (age + 1);
}

std::size_t tickFramesFor (const KernelShape& shape, std::size_t usualFrames)
{
    // A kernel that the direct filter holds has no stages to save. Calls of 441 or 480 frames get a tick
    // of 512, of which they then bring two pieces.
    if (usualFrames < 2 * leastTickFrames || shape.length <= leastTickFrames)
        return leastTickFrames;

    const auto calls = std::min (usualFrames, mostTickFrames);
    return std::min (std::bit_floor (calls + calls / 3), std::max (2 * leastTickFrames, std::bit_ceil (shape.length)));
}

RealtimePlan RealtimePlan::withBlocks (std::size_t kernelLength, const std::vector<std::size_t>& laterBlocks,
                                       std::size_t tickFrames)
{
    std::vector<StagePlan> stages;
    auto block = tickFrames, firstTap = tickFrames;

    for (std::size_t next = 0; firstTap < kernelLength; ++next)
    {
        const auto end = next < laterBlocks.size() ? std::min (2 * laterBlocks[next], kernelLength) : kernelLength;
        stages.push_back ({ block, firstTap, divideRoundingUp (end - firstTap, block) });
        firstTap = end;
        block = next < laterBlocks.size() ? laterBlocks[next] : block;
    }

    RealtimePlan plan { tickFrames, kernelLength, stages, { tickFrames, tickFrames, 0 } };

    if (tickFrames > leastTickFrames && ! stages.empty())
    {
        plan.restOfHead = stages.front();
        plan.stages.erase (plan.stages.begin());
    }

    return plan;
}

RealtimePlan RealtimePlan::choose (const KernelShape& shape, std::size_t tickFrames)
{
    return withBlocks (shape.length, StageSearch (shape, tickFrames).bestBlocks, tickFrames);
}
} // namespace faltung
