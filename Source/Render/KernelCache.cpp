#include "Render/KernelCache.h"

#include "Files/IrFiles.h"

namespace faltung
{
namespace
{
// Without a pool: more kinds than a real library has, so that only a strange one is kept from filling the memory.
constexpr std::size_t mostKinds = 24, mostPoolBytes = std::size_t { 80 } << 20;

template <typename T>
std::size_t spectrumBytes (const OfflineKernel<T>& kernel)
{
    return sizeof (T)
           * (kernel.partitions ? kernel.partitions->products() * 2 * kernel.plan.points
                                : kernel.plan.taps * kernel.inputs * kernel.outputs);
}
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
    noteUse (entry, kernel->bytes);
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
    const auto [rate, layout, precision] = key.first;
    const auto channels = layout.channels;
    const auto renormalizes = ! sound.hasIr() && sound.edge == Edge::renormalize;
    auto settings = sound;
    settings.residual = sound.residual && ! renormalizes;

    Warnings warnings;
    auto sources = isUsedOnce ? std::exchange (loaded, {}) : loaded;

    if (! poolFiles.empty())
        sources.first = fileSource (readIr (poolFiles[key.second], settings, warnings));

    const auto prepared = makeKernel (settings, sources, rate, layout);
    const auto& kernel = prepared.kernel;
    warnings.append (prepared.warningsAt (sound.mix));
    sources = {};

    if (sound.mix.ratio() < 1 && channels > 1 && kernel.outputs() != channels)
        throw Error (
            "its {} channels have no place among the kernel's {}, so there is no dry signal to mix; use `mix` 100%",
            channels, counted (kernel.outputs(), "output"));

    using Transformed = decltype (RenderKernel::transformed);

    auto made = std::make_shared<RenderKernel> (
        RenderKernel { precision == Precision::float32 ? Transformed (OfflineKernel<float> (kernel))
                                                       : Transformed (OfflineKernel<double> (kernel)),
                       channels, kernel.outputs(), kernel.length(), kernel.timeZero(), prepared.plan.wiring.name,
                       prepared.found.gainDb, std::move (warnings),
                       renormalizes ? std::optional (Renormalizer (kernel.path (0, 0))) : std::nullopt });
    made->bytes = std::visit ([] (const auto& transformed) { return spectrumBytes (transformed); }, made->transformed);
    made->output = prepared.plan.output;
    return made;
}
} // namespace faltung
