#include "Plugin/Core/Building/KernelMaker.h"

#include "Base/Checkpoint.h"
#include "Kernels/Sources/Room.h"

#include <bit>

namespace faltung
{
namespace
{
constexpr double mostAlignedSeconds = 10; // the dry signal is delayed in the input's history

/** Sigma moves the Gaussian's center, and the latency must not move with it. */
void delayTimeZero (Kernel& kernel, std::size_t latency)
{
    const auto padding = latency - kernel.timeZero();

    for (std::size_t path = 0; path < kernel.inputs() * kernel.outputs() && padding > 0; ++path)
        if (const auto& taps = kernel.path (path / kernel.outputs(), path % kernel.outputs()); ! taps.empty())
            kernel.setPath (path / kernel.outputs(), path % kernel.outputs(), padded (padding, taps, 0));

    kernel.setTimeZero (latency);
}

BuiltKernel describe (const Patch& patch, const HostLayout& layout)
{
    BuiltKernel built { layout, patch.toSettings (layout), patch.smoothingLatency (layout.rate) };
    built.settings.mix = built.settings.gain = built.settings.width = {};
    return built;
}

bool haveOneRoom (const Settings& a, const Settings& b)
{
    return a.room.isSet() && b.room.isSet() && RoomShape (a) == RoomShape (b);
}

PreparedKernel makeForBuses (const BuiltKernel& built, KernelStages& stages)
{
    const auto& layout = built.layout;

    try
    {
        auto prepared = makeKernel (built.settings, built.sources, layout.rate, layout.buses(), &stages);

        if (const auto outputs = prepared.kernel.outputs();
            outputs > std::max<std::size_t> (layout.output.channels, 2) && outputs != layout.input.channels)
            throw RoutingError ("{} makes {} channels, and the output has {};", built.sources.ir->name, outputs,
                                layout.output.channels);

        // It takes the output's first channels.
        if (const auto mask = prepared.wiring.outputMask;
            mask != 0 && layout.output.mask != 0 && prepared.kernel.outputs() > 2
            && prepared.kernel.outputs() < layout.output.channels
            && (layout.output.mask & (std::bit_floor (mask) * 2 - 1)) != mask)
            throw RoutingError ("{} is for other speakers than the first of {};", built.sources.ir->name,
                                layout.output.name());

        return prepared;
    }
    catch (const RoutingError& problem)
    {
        const std::string_view message = problem.what();
        throw Error ("{}; change the routing in Setup, the file, or the track's channels",
                     message.substr (0, message.rfind (';')));
    }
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
    return layout == other.layout && settings == other.settings
           && (sources.ir == other.sources.ir || settings.room.isSet()) && sources.second == other.sources.second
           && smoothingLatency == other.smoothingLatency && notice == other.notice;
}

std::shared_ptr<const BuiltKernel> KernelMaker::make (const Patch& patch, const HostLayout& layout)
{
    auto built = describe (patch, layout);
    built.sources = patch.sourcesFor (
        built.settings, last && haveOneRoom (last->settings, built.settings) ? last->sources.ir : nullptr);
    built.notice = { patch.describeCut (layout) };

    if (last && last->hasTapsOf (built))
        return last;

    built.prepared = makeForBuses (built, stages);

    if (const auto seconds = static_cast<double> (built.prepared.alignedFrames) / layout.rate;
        seconds > mostAlignedSeconds)
        throw Error ("Align would add {} of latency, and the plugin's limit is {} s; turn it off, or raise Start",
                     timeText (seconds), mostAlignedSeconds);

    delayTimeZero (built.prepared.kernel, built.smoothingLatency + built.prepared.alignedFrames);
    return last = std::make_shared<const BuiltKernel> (std::move (built));
}

ImpulseResponse KernelMaker::uncutIrOf (const BuiltKernel& built)
{
    return uncutIr (built.settings, built.sources, built.layout.rate, built.layout.buses(), &stages);
}
} // namespace faltung
