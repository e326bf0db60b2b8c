#pragma once

#include "Engine/ChunkConvolver.h"
#include "Kernels/MakeKernel.h"
#include "Render/Edges.h"

#include <future>
#include <list>

namespace faltung
{
enum class Precision : std::uint8_t
{
    float32,
    float64
};

/** A kernel as the rendering of files needs it. Immutable. */
struct RenderKernel
{
    std::variant<OfflineKernel<float>, OfflineKernel<double>> transformed;
    std::size_t inputs, outputs, length, timeZero;
    std::string routing;
    double gainDb;
    Warnings warnings;

    /** For Edge::renormalize. The kernel then lacks its --residual, which has to come after the division. */
    std::optional<Renormalizer> renormalizer;
};

/** Makes the kernel of some settings once for each kind of audio. Any thread may ask. */
class KernelCache
{
public:
    KernelCache (Settings settings, Sources sources) : sound (std::move (settings)), loaded (std::move (sources)) {}

    const Settings& settings() const noexcept { return sound; }

    /** There will be only one call of get(), which may then free the sources before it transforms the kernel. */
    void expectOneUse() noexcept { isUsedOnce = true; }

    /** Throws Error if the kernel does not fit such audio. */
    std::shared_ptr<const RenderKernel> get (std::uint32_t rate, std::size_t channels, Precision);

private:
    struct Entry
    {
        std::tuple<std::uint32_t, std::size_t, Precision> key;
        std::shared_future<std::shared_ptr<const RenderKernel>> kernel;
    };

    std::shared_ptr<const RenderKernel> make (std::uint32_t rate, std::size_t channels, Precision);

    Settings sound;
    Sources loaded;
    bool isUsedOnce = false;
    std::mutex mutex;
    std::list<Entry> entries; ///< The last used first.
};
} // namespace faltung
