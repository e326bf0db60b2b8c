#include "Engine/Stage.h"

#include <bit>

namespace faltung
{
Stage::Stage (const Kernel& kernel, const StagePlan& plan, Slab& slab)
    : blockFrames (plan.blockFrames), groups (plan.blocksPerReading()),
      partitions (kernel, blockFrames, plan.firstTap, blockFrames, plan.partitions, &slab),
      groupTiles (partitions.transform().tiles() / groups),
      history (partitions.transform(), kernel.inputs(), partitions.depth(), &slab),
      spectra (Channels<float>::zeros (kernel.outputs() * groups, 2 * blockFrames, 0, &slab)),
      results (Channels<float>::zeros (kernel.outputs(), 3 * blockFrames, 0, &slab)),
      sums (2 * groups * partitions.maxSums()), sumsAhead (partitions.maxSums()), firstSumOfAge (groups + 1)
{
    for (std::size_t output = 0; output < kernel.outputs(); ++output)
        writes.push_back (partitions.writes (output) ? 1 : 0);

    history.touch();
    schedule (plan, kernel.inputs());
}

void Stage::schedule (const StagePlan& plan, std::size_t inputs)
{
    struct Step
    {
        Task task;
        double cost;
    };

    const auto& transform = partitions.transform();
    const auto wholeTransform = transformCost (blockFrames) * static_cast<double> (blockFrames);
    const auto paths = static_cast<double> (partitions.products()) / static_cast<double> (plan.partitions);
    const auto tilePoints = static_cast<double> (transform.tileSize()) / 2;
    const auto workingBytes = partitions.products() * blockFrames * 4 * sizeof (float);
    std::vector<Step> steps;

    for (std::size_t input = 0; input < inputs; ++input)
        for (std::size_t s = 0; s < transform.steps() && partitions.reads (input); ++s)
            steps.push_back ({ { Task::Kind::forward, input, s, s + 1 }, wholeTransform * transform.stepFraction (s) });

    for (std::size_t age = 0; age < groups && paths > 0; ++age)
        for (std::size_t tile = 0; tile < groupTiles; ++tile)
            steps.push_back (
                { { Task::Kind::sum, age, tile, tile + 1 }, plan.sumCost (age, workingBytes) * paths * tilePoints });

    for (std::size_t output = 0; output < writes.size(); ++output)
        for (std::size_t s = 0; s < transform.steps() && writes[output] != 0; ++s)
            steps.push_back ({ { Task::Kind::inverse, output, s, s + 1 },
                               wholeTransform * transform.stepFraction (transform.steps() - 1 - s) });

    double total = 0, done = 0;

    for (const auto& step : steps)
        total += step.cost;

    // A step goes to the tick in which its middle falls.
    const auto ticks = blockFrames / tickFrames;

    for (const auto& [task, cost] : steps)
    {
        const auto due = static_cast<std::size_t> ((done + cost / 2) / total * static_cast<double> (ticks));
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
    const auto now = inBlock / tickFrames;

    if (now == 0)
    {
        block = (frames >> std::countr_zero (blockFrames)) - 1;

        // A block's sums reach as far ahead as there are groups, and its spectrum as far as there are partitions.
        sumsBlock = unwanted < (groups + 3) * blockFrames;
        transformsBlock = sumsBlock || unwanted < (partitions.depth() + 3) * blockFrames;

        if (sumsBlock)
            beginBlock();
    }

    for (auto task = firstTaskOfTick[now]; task < firstTaskOfTick[now + 1]; ++task)
        if (tasks[task].kind == Task::Kind::forward ? transformsBlock : sumsBlock)
            run (tasks[task], recent, static_cast<std::size_t> (block * blockFrames & (ringFrames - 1)));

    const auto isImmediate = blockFrames == tickFrames;
    isHeard = sumsBlock && (isImmediate || block > 0);
    heardAt = resultOffset (isImmediate ? block : block + 2) + inBlock;
}

void Stage::beginBlock() noexcept
{
    auto* end = sums.data();

    // Until the history is full, each of the blocks ahead has terms of its own.
    const auto isFused = groups == blocksAtOnce && block >= partitions.depth();
    auto* endAhead = sumsAhead.data();

    for (std::size_t output = 0; output < writes.size() && isFused; ++output)
        endAhead = partitions.describeSumsAhead (output, block, history,
                                                 { spectrumOf (output, block), spectrumOf (output, block + 1),
                                                   spectrumOf (output, block + 2), spectrumOf (output, block + 3) },
                                                 endAhead);

    sumsAheadCount = static_cast<std::size_t> (endAhead - sumsAhead.data());

    for (std::size_t age = 0; age < groups; ++age)
    {
        // A group that has had no turn yet starts from the first block.
        const Partitions<float>::Blocks news { age == 0 || age > block ? 0 : block + 1 - age, block + 1 };

        for (std::size_t output = 0; output < writes.size() && (age > 0 || ! isFused); ++output)
            for (auto target = block; writes[output] != 0 && target < block + (age == 0 ? groups : 1); ++target)
                end = partitions.describeSums (output, target, history, news, spectrumOf (output, target), end);

        firstSumOfAge[age + 1] = static_cast<std::size_t> (end - sums.data());
    }
}

void Stage::run (const Task& task, const Channels<float>& recent, std::size_t blockAt) noexcept
{
    const auto& transform = partitions.transform();

    if (task.kind == Task::Kind::forward)
    {
        // The sums for the furthest block have not begun, so they can lend their space.
        transform.forward (history.receive (task.channel, block, recent[task.channel] + blockAt, blockFrames,
                                            spectrumOf (0, block + groups - 1)),
                           task.first, task.last);
    }
    else if (task.kind == Task::Kind::sum)
    {
        const auto age = task.channel;
        const auto firstTile = static_cast<std::size_t> ((block - age) & (groups - 1)) * groupTiles;

        if (age == 0 && sumsAheadCount > 0)
            arithmetic.sumProductsAhead (sumsAhead.data(), sumsAheadCount, firstTile + task.first,
                                         firstTile + task.last);
        else
            arithmetic.sumProducts (sums.data() + firstSumOfAge[age], firstSumOfAge[age + 1] - firstSumOfAge[age],
                                    firstTile + task.first, firstTile + task.last);
    }
    else
    {
        auto* result = results[task.channel];
        transform.inverse ({ spectrumOf (task.channel, block), result + resultOffset (block),
                             result + resultOffset (block + 1), block == 0 ? 0 : blockFrames },
                           task.first, task.last);
    }
}
} // namespace faltung
