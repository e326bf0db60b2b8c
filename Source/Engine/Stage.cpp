#include "Engine/Stage.h"

#include <bit>

namespace faltung
{
Stage::Stage (const Kernel& kernel, const StagePlan& plan)
    : blockFrames (plan.blockFrames), partitions (kernel, blockFrames, plan.firstTap, blockFrames, plan.partitions),
      history (partitions.transform(), kernel.inputs(), partitions.depth()),
      spectra (Channels<float>::zeros (kernel.outputs(), 2 * blockFrames)),
      results (Channels<float>::zeros (kernel.outputs(), 3 * blockFrames)), sums (partitions.maxSums())
{
    for (std::size_t output = 0; output < kernel.outputs(); ++output)
        writes.push_back (partitions.writes (output) ? 1 : 0);

    history.touch();
    schedule (kernel.inputs());
}

void Stage::schedule (std::size_t inputs)
{
    struct Step
    {
        Task task;
        double cost;
    };

    const auto& transform = partitions.transform();
    const auto wholeTransform = transformCost (blockFrames) * static_cast<double> (blockFrames);
    const auto products = partitions.products() * blockFrames;
    const auto allTiles = productCost (products * 4 * sizeof (float)) * static_cast<double> (products);
    std::vector<Step> steps;

    for (std::size_t input = 0; input < inputs; ++input)
        for (std::size_t s = 0; s < transform.steps() && partitions.reads (input); ++s)
            steps.push_back ({ { Task::Kind::forward, input, s, s + 1 }, wholeTransform * transform.stepShare (s) });

    for (std::size_t tile = 0; tile < transform.tiles() && products > 0; ++tile)
        steps.push_back ({ { Task::Kind::sum, 0, tile, tile + 1 }, allTiles / static_cast<double> (transform.tiles()) });

    for (std::size_t output = 0; output < writes.size(); ++output)
        for (std::size_t s = 0; s < transform.steps() && writes[output] != 0; ++s)
            steps.push_back ({ { Task::Kind::inverse, output, s, s + 1 }, wholeTransform * transform.stepShare (transform.steps() - 1 - s) });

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

void Stage::tick (std::uint64_t frames, const Channels<float>& recent, std::size_t ringFrames) noexcept
{
    isHeard = false;

    if (frames < blockFrames)
        return;

    const auto inBlock = static_cast<std::size_t> (frames & (blockFrames - 1));
    const auto now = inBlock / tickFrames;

    if (now == 0)
    {
        block = (frames >> std::countr_zero (blockFrames)) - 1;
        beginBlock();
    }

    for (auto task = firstTaskOfTick[now]; task < firstTaskOfTick[now + 1]; ++task)
        run (tasks[task], recent, static_cast<std::size_t> (block * blockFrames & (ringFrames - 1)));

    const auto isImmediate = blockFrames == tickFrames;
    isHeard = isImmediate || block > 0;
    heardAt = resultOffset (isImmediate ? block : block + 2) + inBlock;
}

void Stage::beginBlock() noexcept
{
    auto* end = sums.data();

    for (std::size_t output = 0; output < writes.size(); ++output)
        if (writes[output] != 0)
            end = partitions.describeSums (output, block, history, block + 1, spectra[output], end);

    sumCount = static_cast<std::size_t> (end - sums.data());
}

void Stage::run (const Task& task, const Channels<float>& recent, std::size_t blockAt) noexcept
{
    const auto& transform = partitions.transform();

    if (task.kind == Task::Kind::forward)
    {
        // The sums have not begun, so the first of them can lend its space.
        transform.forward (history.receive (task.channel, block, recent[task.channel] + blockAt, blockFrames, spectra[0]),
                           task.first, task.last);
    }
    else if (task.kind == Task::Kind::sum)
    {
        arithmetic.sumProducts (sums.data(), sumCount, task.first, task.last);
    }
    else
    {
        auto* result = results[task.channel];
        transform.inverse ({ spectra[task.channel], result + resultOffset (block), result + resultOffset (block + 1),
                             block == 0 ? 0 : blockFrames },
                           task.first, task.last);
    }
}
} // namespace faltung
