#include "Engine/Plans.h"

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
constexpr double spectrumFetchCost = 0.16; // a point, from the third cache
constexpr double callCost = 25;

constexpr std::size_t leastChunkFrames = 16384;
constexpr std::size_t mostChunkSamples = std::size_t { 1 } << 20; // in and out: more would not stay in the second cache

double real (std::size_t count)
{
    return static_cast<double> (count);
}

/** Nanoseconds a point for one product of spectra that are fetched for it, out of so many bytes in all. */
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

    // A chunk fetches each partition and each old spectrum once, and then uses them from the first cache.
    const auto transform = transformCost (plan.points * sampleBytes / sizeof (float));
    const auto fetches = plan.partitions > 1 ? 2 * real (plan.partitions) / real (plan.blocksPerChunk) + 2 : 0;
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

double stagesCost (const std::vector<StagePlan>& stages, const KernelShape& shape)
{
    double cost = 0;
    std::size_t workingBytes = 0;

    for (const auto& stage : stages)
    {
        // The small stages run often enough to keep their place in the caches.
        const auto groups = stage.blocksPerReading();
        workingBytes += stage.blockFrames * 2 * sizeof (float)
                        * (stage.partitions * (shape.inputs + shape.paths) + groups * shape.outputs);
        cost += (transformCost (stage.blockFrames) + callCost / 2 / real (tickFrames))
                * real (shape.inputs + shape.outputs);

        for (std::size_t age = 0; age < groups; ++age)
            cost += stage.sumCost (age, workingBytes) * real (shape.paths) / real (groups);
    }

    return cost;
}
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
    const auto worthSharing = std::min (
        { plan.partitions, std::size_t { 8 }, std::max<std::size_t> (affordable, plan.partitions >= 12 ? 4 : 2) });
    plan.blocksPerChunk = std::max (worthSharing, divideRoundingUp (leastChunkFrames, plan.blockFrames));
    return plan;
}

OfflinePlan OfflinePlan::choose (const KernelShape& shape, std::size_t sampleBytes,
                                 std::optional<std::size_t> inputFrames)
{
    auto best = direct (shape);

    // Past 2^17 points a lane's buffers take more memory than the kernel, and gain nothing unless it is minutes long.
    const auto mostPoints = std::clamp<std::size_t> (shape.length / 16, 1 << 17, 1 << 19);

    for (auto points = Transform<float>::minPoints; points <= mostPoints; points *= 2)
        if (const auto plan = withPoints (shape, points);
            offlineCost (plan, shape, sampleBytes, inputFrames) < offlineCost (best, shape, sampleBytes, inputFrames))
            best = plan;

    return best;
}

std::size_t StagePlan::blocksPerReading() const noexcept
{
    // Each group needs a tile, which is 64 points at most.
    return partitions >= 6 && blockFrames >= blocksAtOnce * tickFrames ? blocksAtOnce : 1;
}

double StagePlan::sumCost (std::size_t age, std::size_t workingBytes) const noexcept
{
    const auto fetch = productCost (workingBytes);

    if (blocksPerReading() == 1)
        return fetch * real (partitions);

    return age == 0 ? (fetch + 2 * hotProductCost) * real (partitions) + 2 * fetch : fetch * real (age + 1);
}

std::vector<StagePlan> stagesWithBlocks (std::size_t kernelLength, const std::vector<std::size_t>& laterBlocks)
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

    return stages;
}

std::vector<StagePlan> chooseStages (const KernelShape& shape)
{
    constexpr unsigned sizes = 11; // from 128 to 131,072
    std::vector<StagePlan> best;
    auto leastCost = std::numeric_limits<double>::infinity();

    for (unsigned subset = 0; subset < 1U << sizes; ++subset)
    {
        std::vector<std::size_t> blocks;

        for (unsigned size = 0; size < sizes; ++size)
            if (((subset >> size) & 1) != 0)
                blocks.push_back (2 * tickFrames << size);

        auto stages = stagesWithBlocks (shape.length, blocks);

        if (const auto cost = stagesCost (stages, shape); cost < leastCost)
        {
            leastCost = cost;
            best = std::move (stages);
        }
    }

    return best;
}
} // namespace faltung
