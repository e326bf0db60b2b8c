#include "Engine/Stage.h"

#include "Base/Prefetch.h"

#include <bit>

namespace faltung
{
namespace
{
/** The most work in one burst, in the cost model's nanoseconds for each frame of a tick. At 48 kHz that is 1% of the
    tick's time, or about 3% if the spectra have left the caches. Bursts of twice the size would save 4% of the CPU.
*/
constexpr double burstCost = 200;
} // namespace

Stage::Stage (const Kernel& kernel, const StagePlan& plan, std::size_t tick, std::size_t turn, Slab& slab)
    : blockFrames (plan.blockFrames), tickFrames (tick), sums (kernel, plan, slab),
      results (Channels<float>::zeros (kernel.outputs(), 3 * blockFrames, 0, &slab))
{
    schedule (plan, kernel.inputs(), turn);
}

void Stage::schedule (const StagePlan& plan, std::size_t inputs, std::size_t turn)
{
    struct Step
    {
        Task task;
        double cost;
    };

    const auto& partitions = sums.partitions;
    const auto& transform = partitions.transform();
    const auto wholeTransform = transformCost (blockFrames) * static_cast<double> (blockFrames);
    const auto paths = static_cast<double> (partitions.products()) / static_cast<double> (plan.partitions);
    const auto tilePoints = static_cast<double> (transform.tileSize()) / 2;
    const auto workingBytes = partitions.products() * blockFrames * 4 * sizeof (float);
    std::vector<Step> steps;

    for (std::size_t input = 0; input < inputs; ++input)
        for (std::size_t s = 0; s < transform.steps() && partitions.reads (input); ++s)
            steps.push_back ({ { Task::Kind::forward, input, s, s + 1 }, wholeTransform * transform.stepFraction (s) });

    for (std::size_t age = 0; age < sums.groups && paths > 0; ++age)
        for (std::size_t tile = 0; tile < sums.groupTiles; ++tile)
            steps.push_back (
                { { Task::Kind::sum, age, tile, tile + 1 }, plan.sumCost (age, workingBytes) * paths * tilePoints });

    for (std::size_t output = 0; output < results.size(); ++output)
        for (std::size_t s = 0; s < transform.steps() && sums.writes (output); ++s)
            steps.push_back ({ { Task::Kind::inverse, output, s, s + 1 },
                               wholeTransform * transform.stepFraction (transform.steps() - 1 - s) });

    double total = 0, done = 0;

    for (const auto& step : steps)
        total += step.cost;

    // The bursts are evenly spaced, and a step goes to the one in which its middle falls.
    const auto ticks = blockFrames / tickFrames;
    const auto bursts = std::min (
        ticks, std::bit_ceil (1 + static_cast<std::size_t> (total / (burstCost * static_cast<double> (tickFrames)))));
    const auto spacing = ticks / bursts;

    for (const auto& [task, cost] : steps)
    {
        const auto due = static_cast<std::size_t> ((done + cost / 2) / total * static_cast<double> (bursts)) * spacing
                         + turn % spacing;
        done += cost;

        if (due < firstTaskOfTick.size() && tasks.back().kind == task.kind && tasks.back().channel == task.channel)
        {
            tasks.back().last = task.last;
        }
        else
        {
            firstTaskOfTick.resize (due + 1, tasks.size());
            tasks.push_back (task);
        }
    }

    firstTaskOfTick.resize (ticks + 1, tasks.size());
}

void Stage::tick (std::uint64_t frames, const Channels<float>& recent, std::size_t ringFrames,
                  std::uint64_t unwanted) noexcept
{
    isHeard = false;

    if (frames < blockFrames)
        return;

    const auto inBlock = static_cast<std::size_t> (frames & (blockFrames - 1));
    const auto now = inBlock >> std::countr_zero (tickFrames);

    if (now == 0)
    {
        block = (frames >> std::countr_zero (blockFrames)) - 1;

        sumsBlock = sums.needsSums (unwanted);
        transformsBlock = sums.needsSpectrum (unwanted);

        if (sumsBlock)
            sums.begin (block);
    }

    for (auto task = firstTaskOfTick[now]; task < firstTaskOfTick[now + 1]; ++task)
        if (tasks[task].kind == Task::Kind::forward ? transformsBlock : sumsBlock)
            run (tasks[task], recent, static_cast<std::size_t> (block * blockFrames & (ringFrames - 1)));

    const auto isImmediate = blockFrames == tickFrames;
    isHeard = sumsBlock && (isImmediate || block > 0);
    heardAt = resultOffset (isImmediate ? block : block + 2) + inBlock;

    for (std::size_t output = 0; output < results.size() && ! isImmediate; ++output)
        prefetch (results[output] + heardAt, tickFrames);
}

void Stage::run (const Task& task, const Channels<float>& recent, std::size_t blockAt) noexcept
{
    const auto& transform = sums.partitions.transform();

    if (task.kind == Task::Kind::forward)
    {
        // The sums for the furthest block have not begun, so they can lend their space.
        transform.forward (sums.history.receive (task.channel, block, recent[task.channel] + blockAt, blockFrames,
                                                 sums.spectrumOf (0, block + sums.groups - 1)),
                           task.first, task.last);
    }
    else if (task.kind == Task::Kind::sum)
    {
        sums.run (task.channel, task.first, task.last);
    }
    else
    {
        auto* result = results[task.channel];
        transform.inverse ({ sums.spectrumOf (task.channel, block), result + resultOffset (block),
                             result + resultOffset (block + 1), block == 0 ? 0 : blockFrames },
                           task.first, task.last);
    }
}
} // namespace faltung
