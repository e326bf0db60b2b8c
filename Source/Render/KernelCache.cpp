#include "Render/KernelCache.h"

#include "Settings/Error.h"

#include <algorithm>

namespace faltung
{
std::shared_ptr<const RenderKernel> KernelCache::get (std::uint32_t rate, std::size_t channels, Precision precision)
{
    // More kinds than a real library has; it only keeps a strange one from filling the memory.
    constexpr std::size_t mostEntries = 24;

    std::unique_lock lock (mutex);
    const std::tuple key { rate, channels, precision };

    if (const auto found =
            std::find_if (entries.begin(), entries.end(), [&] (const Entry& entry) { return entry.key == key; });
        found != entries.end())
        entries.splice (entries.begin(), entries, found);
    else
        entries.push_front (
            { key, std::async (std::launch::deferred, &KernelCache::make, this, rate, channels, precision) });

    entries.resize (std::min (entries.size(), mostEntries));
    const auto kernel = entries.front().kernel;
    lock.unlock();
    return kernel.get();
}

std::shared_ptr<const RenderKernel> KernelCache::make (std::uint32_t rate, std::size_t channels, Precision precision)
{
    const auto renormalizes = ! sound.hasResponse() && sound.edge == Edge::renormalize;
    auto settings = sound;
    settings.residual = sound.residual && ! renormalizes;

    const auto prepared = makeKernel (settings, loaded, rate, channels);
    const auto& kernel = prepared.kernel;

    if (isUsedOnce)
        loaded = {};

    if (sound.mix.share() < 1 && channels > 1 && kernel.outputs() != channels)
        throw Error (
            "its {} channels have no place among the kernel's {}, so there is no dry signal to mix; use --mix 100%",
            channels, counted (kernel.outputs(), "output"));

    using Transformed = decltype (RenderKernel::transformed);

    return std::make_shared<const RenderKernel> (RenderKernel {
        precision == Precision::float32 ? Transformed (OfflineKernel<float> (kernel))
                                        : Transformed (OfflineKernel<double> (kernel)),
        channels, kernel.outputs(), kernel.length(), kernel.timeZero(), prepared.wiring.name, prepared.gainDb,
        prepared.warnings, renormalizes ? std::optional (Renormalizer (kernel.path (0, 0))) : std::nullopt });
}
} // namespace faltung
