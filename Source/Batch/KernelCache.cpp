#include "Batch/KernelCache.h"

#include "Batch/IrPool.h"
#include "Files/IrFiles.h"

namespace faltung
{
namespace
{
// Without a pool: more kinds than a real library has, so that only a strange one is kept from filling the memory.
constexpr std::size_t mostKinds = 24, mostPoolBytes = std::size_t { 80 } << 20;

} // namespace

std::shared_ptr<const RenderKernel> KernelCache::get (const AudioKind& kind, std::size_t ir)
{
    std::unique_lock lock (mutex);
    auto& entry = entries[{ kind, ir }];

    if (! entry.kernel.valid())
        entry.kernel = std::async (std::launch::deferred, &KernelCache::make, this, Key { kind, ir });

    const auto future = entry.kernel;
    lock.unlock();
    auto kernel = future.get();
    lock.lock();

    entry.kernel = future;
    noteUse (entry, kernel->bytes());
    return kernel;
}

void KernelCache::noteUse (Entry& entry, std::size_t bytes)
{
    constexpr std::size_t overhead = 4096;

    if (entry.place)
        return kept.splice (kept.begin(), kept, *entry.place);

    entry.place = kept.insert (kept.begin(), &entry);
    entry.hasWorked = true;
    keptBytes += entry.bytes = bytes + overhead;

    while (poolFiles.empty() ? kept.size() > mostKinds : keptBytes > mostPoolBytes && kept.size() > 1)
    {
        keptBytes -= kept.back()->bytes;
        *kept.back() = { {}, {}, 0, true };
        kept.pop_back();
    }
}

void KernelCache::check (const AudioKind& kind, std::size_t ir)
{
    if (const std::lock_guard lock (mutex); entries[{ kind, ir }].hasWorked)
        return;

    get (kind, ir);
}

std::shared_ptr<const RenderKernel> KernelCache::make (const Key& key)
{
    return makeFrom (renderJob.settings, isUsedOnce ? std::exchange (loaded, {}) : loaded, key);
}

std::shared_ptr<const RenderKernel> KernelCache::makeFor (const Settings& settings, const AudioKind& kind,
                                                          std::size_t ir) const
{
    auto sources = loaded;

    if (settings.ir.empty())
        sources.first = modelSource (settings);

    return makeFrom (settings, std::move (sources), { kind, ir });
}

std::shared_ptr<const RenderKernel> KernelCache::makeFrom (const Settings& settings, Sources sources,
                                                           const Key& key) const
{
    Warnings warnings;

    if (! poolFiles.empty())
    {
        auto ir = readIr (poolFiles[key.second], settings, warnings);
        warnIfNoIr (ir, warnings);
        sources.first = fileSource (std::move (ir));
    }

    auto made = std::make_shared<RenderKernel> (RenderKernel::make (settings, std::move (sources), key.first));
    made->warnings.insert (made->warnings.begin(), warnings.begin(), warnings.end());
    return made;
}
} // namespace faltung
