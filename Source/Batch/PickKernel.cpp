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

/** A draw that cannot be built, such as a source outside its room, is drawn again. */
std::shared_ptr<const RenderKernel> drawKernel (const KernelCache& cache, const BatchItem& item, const AudioKind& kind,
                                                std::size_t ir, Pick& pick, Settings& settings)
{
    constexpr int mostAttempts = 200;

    for (int attempt = 1;; ++attempt)
    {
        const auto varied = drawValues (cache.ranges(), cache.job().settings, item.name, item.copy, attempt);

        try
        {
            for (const auto& [name, value] : varied)
            {
                findSetting (name)->reset (settings);
                findSetting (name)->read (settings, value);
            }

            validate (settings);
            auto kernel = cache.makeFor (settings, kind, ir);
            pick.varied = varied;
            return kernel;
        }
        catch (const Error& problem)
        {
            if (attempt == mostAttempts)
                throw Error ("none of {} draws of `vary` can be built; in the last, {}", mostAttempts, problem.what());
        }
    }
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
                                                Pick& pick, Settings& settings)
{
    const auto kernelOf = [&] (std::size_t ir)
    { return cache.ranges().empty() ? cache.get (kind, ir) : drawKernel (cache, item, kind, ir, pick, settings); };

    if (cache.pool().empty())
        return kernelOf (0);

    const auto draw = drawFor (cache, item, kind);
    pick = draw.pick;

    if (! draw.index)
        throw Error ("no IR of the pool can be used for it, of {} that were tried", pick.passedOver.size());

    return kernelOf (*draw.index);
}
} // namespace faltung
