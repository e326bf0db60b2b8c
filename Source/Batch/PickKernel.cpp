#include "Batch/PickKernel.h"

#include "Batch/IrPool.h"

#include <set>

namespace faltung
{
std::shared_ptr<const RenderKernel> pickKernel (KernelCache& cache, const BatchItem& item, const AudioKind& kind,
                                                Pick& pick)
{
    const auto& pool = cache.pool();

    if (pool.empty())
        return cache.get (kind);

    // After this many failures in a row, the fault is with the input or the flags.
    const auto mostFailures = std::min<std::size_t> (100, pool.size());
    PoolShuffle shuffle (pool.size(), static_cast<std::uint32_t> (cache.job().settings.seed.value), item.name);
    std::set<std::size_t> failed;

    for (std::size_t usable = 0; failed.size() < mostFailures;)
    {
        const auto index = shuffle.next();

        try
        {
            if (usable == item.copy)
            {
                auto kernel = cache.get (kind, index);
                pick.ir = pool[index];
                return kernel;
            }

            cache.check (kind, index);
            ++usable;
            failed.clear();
            pick.passedOver.clear();
        }
        catch (const Error& problem)
        {

            const auto& file = pool[index];

            if (failed.insert (index).second)
                pick.passedOver.emplace_back (file, std::string_view (problem.what()).starts_with (file)
                                                        ? problem.diagnostic
                                                        : problem.diagnostic.within (file + ": for " + item.input));
        }
    }

    throw Error ("no IR of the pool can be used for it, of {} that were tried", failed.size());
}
} // namespace faltung
