#include "Batch/PickKernel.h"

#include <algorithm>
#include <set>

namespace faltung
{
namespace
{
Draws::Draw drawUsable (PoolShuffle& shuffle, KernelCache& cache, const BatchItem& item, const AudioKind& kind)
{
    // After this many failures in a row, the fault is with the input or the flags.
    const auto& pool = cache.pool();
    const auto mostFailures = std::min<std::size_t> (100, pool.size());
    std::set<std::size_t> failed;
    Draws::Draw draw;

    while (! draw.index && failed.size() < mostFailures)
    {
        const auto index = shuffle.next();
        const auto& file = pool[index];

        try
        {
            cache.check (kind, index);
            draw.index = index;
            draw.pick.ir = file;
        }
        catch (const Error& problem)
        {
            if (failed.insert (index).second)
                draw.pick.passedOver.emplace_back (file,
                                                   std::string_view (problem.what()).starts_with (file)
                                                       ? problem.diagnostic
                                                       : problem.diagnostic.within (file + ": for " + item.input));
        }
    }

    return draw;
}

Draws::Draw drawFor (KernelCache& cache, const BatchItem& item, const AudioKind& kind)
{
    Draws own;
    auto& [mutex, shuffle, made] = item.draws ? *item.draws : own;
    const std::lock_guard lock (mutex);

    if (! shuffle)
        shuffle.emplace (cache.pool().size(), static_cast<std::uint32_t> (cache.job().settings.seed.value), item.name);

    while (made.size() <= item.copy && (made.empty() || made.back().index))
        made.push_back (drawUsable (*shuffle, cache, item, kind));

    return made[std::min (item.copy, made.size() - 1)];
}
} // namespace

std::shared_ptr<const RenderKernel> pickKernel (KernelCache& cache, const BatchItem& item, const AudioKind& kind,
                                                Pick& pick)
{
    if (cache.pool().empty())
        return cache.get (kind);

    const auto draw = drawFor (cache, item, kind);
    pick = draw.pick;

    if (! draw.index)
        throw Error ("no IR of the pool can be used for it, of {} that were tried", pick.passedOver.size());

    return cache.get (kind, *draw.index);
}
} // namespace faltung
