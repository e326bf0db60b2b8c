#include "Plugin/Core/Building/KernelMaker.h"

namespace faltung
{
namespace
{
constexpr double mostAlignedSeconds = 10; // the dry signal is delayed in the input's history

BuiltKernel describe (const Patch& patch, const HostLayout& layout)
{
    BuiltKernel built { layout, patch.toSettings (layout), patch.smoothingLatency (layout.rate) };
    built.settings.mix = built.settings.gain = built.settings.width = {};
    return built;
}

} // namespace

BuiltKernel BuiltKernel::silent (const Patch& patch, const HostLayout& layout, Notice notice)
{
    auto built = describe (patch, layout);
    built.notice = std::move (notice);
    built.prepared = { Kernel (layout.input.channels, layout.output.channels), {}, layout.rate };
    built.prepared.kernel.setTimeZero (built.smoothingLatency);
    return built;
}

bool BuiltKernel::hasTapsOf (const BuiltKernel& other) const
{
    return layout == other.layout && settings == other.settings && sources == other.sources
           && smoothingLatency == other.smoothingLatency && notice == other.notice;
}

std::shared_ptr<const BuiltKernel> KernelMaker::make (const Patch& patch, const HostLayout& layout)
{
    auto built = describe (patch, layout);
    built.sources = patch.sourcesFor (built.settings);
    built.notice = { patch.describeCut (layout) };

    if (last && last->hasTapsOf (built))
        return last;

    built.prepared =
        makeKernel (built.settings, built.sources, layout.rate, layout.buses(), &cache, built.smoothingLatency);

    if (const auto seconds = static_cast<double> (built.prepared.found.alignedFrames) / layout.rate;
        seconds > mostAlignedSeconds)
        throw Error ("Align would add {} of latency, and the plugin's limit is {} s; turn it off, or raise Start",
                     timeText (seconds), mostAlignedSeconds);

    return last = std::make_shared<const BuiltKernel> (std::move (built));
}

ImpulseResponse KernelMaker::uncutIrOf (const BuiltKernel& built)
{
    return uncutIr (built.settings, built.sources, built.layout.rate, built.layout.buses(), &cache,
                    built.smoothingLatency);
}
} // namespace faltung
