#include "Plugin/Core/Building/KernelMaker.h"

#include "Fft/Checkpoint.h"

namespace faltung
{
namespace
{
/** Sigma moves the Gaussian's center, and the latency must not move with it. */
void delayTimeZero (Kernel& kernel, std::size_t latency)
{
    const auto padding = latency - kernel.timeZero();

    for (std::size_t path = 0; path < kernel.inputs() * kernel.outputs() && padding > 0; ++path)
        if (const auto& taps = kernel.path (path / kernel.outputs(), path % kernel.outputs()); ! taps.empty())
            kernel.setPath (path / kernel.outputs(), path % kernel.outputs(), padded (padding, taps, 0));

    kernel.setTimeZero (latency);
}

BuiltKernel describe (const Patch& patch, const Layout& layout)
{
    BuiltKernel built { layout, patch.toSettings (layout) };
    built.settings.mix = built.settings.gain = built.settings.width = {};
    return built;
}

bool haveOneRoom (const Settings& a, const Settings& b)
{
    return a.room.isSet() && a.roomSeconds() == b.roomSeconds() && a.damping == b.damping && a.seed == b.seed;
}
} // namespace

BuiltKernel BuiltKernel::silent (const Patch& patch, const Layout& layout, Notice notice)
{
    auto built = describe (patch, layout);
    built.notice = std::move (notice);
    built.prepared = { Kernel (layout.inputs, layout.outputs), {}, layout.rate };
    built.prepared.kernel.setTimeZero (patch.latency (layout.rate));
    return built;
}

bool BuiltKernel::hasTapsOf (const BuiltKernel& other) const
{
    return layout == other.layout && settings == other.settings && (source == other.source || settings.room.isSet())
           && prepared.kernel.timeZero() == other.prepared.kernel.timeZero() && notice == other.notice;
}

std::shared_ptr<const Response> KernelMaker::sourceFor (const Patch& patch, const Settings& settings) const
{
    if (! settings.ir.empty())
        return { patch.details.file, &patch.details.file->response };

    if (! settings.room.isSet())
        return nullptr;

    return last && haveOneRoom (last->settings, settings) ? last->source : makeRoom (settings);
}

std::shared_ptr<const BuiltKernel> KernelMaker::make (const Patch& patch, const Layout& layout)
{
    auto built = describe (patch, layout);
    const auto latency = patch.latency (layout.rate);
    built.source = sourceFor (patch, built.settings);
    built.notice = { patch.describeCut (layout) };
    built.prepared.kernel.setTimeZero (latency);

    if (last && last->hasTapsOf (built))
        return last;

    built.prepared = makeKernel (built.settings, { built.source }, layout.rate, layout.inputs, &stages);
    delayTimeZero (built.prepared.kernel, latency);
    return last = std::make_shared<const BuiltKernel> (std::move (built));
}
} // namespace faltung
