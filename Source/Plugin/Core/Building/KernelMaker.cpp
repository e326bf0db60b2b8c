#include "Plugin/Core/Building/KernelMaker.h"

#include "Base/Checkpoint.h"

#include <numeric>

namespace faltung
{
namespace
{
constexpr double mostAlignedSeconds = 10; // The dry signal is delayed in the input's history.
constexpr double longestUsualSwell = 1.5; // In seconds.
constexpr std::size_t mostFallbacks = 8, plottedPaths = 2;

BuiltKernel unbuiltKernel (const Patch& patch, const HostLayout& layout)
{
    auto settings = patch.toSettings (layout);
    const auto sources = patch.sourcesFor (settings);

    for (const auto& setting : settingTable())
        if (setting.group == Setting::Group::output)
            setting.reset (settings);

    return { layout, settings, settings, patch.smoothingLatency (layout.rate), sources };
}

/** Replaces each value that is an error by its fallback, and adds a warning, so that no knob can stop the sound. */
PreparedKernel makeWithFallbacks (Settings& settings, const BuiltKernel& built, ChainCache* cache, Warnings& warnings)
{
    const auto rate = built.layout.rate;

    try
    {
        auto prepared = makeKernel (settings, built.sources, rate, built.layout.buses(), cache, built.smoothingLatency);

        if (const auto seconds = static_cast<double> (prepared.found.alignedFrames) / rate;
            seconds > mostAlignedSeconds)
            throw Error ("`align` would add {} of latency, and the plugin's limit is {} s; raise `start`",
                         timeText (seconds), mostAlignedSeconds)
                .withFallback ({ "align", "off" });

        return prepared;
    }
    catch (const Error& problem)
    {
        if (! problem.fallback || warnings.size() == mostFallbacks)
            throw;

        auto& warning = warnings.emplace_back (problem.diagnostic);
        warning.severity = Diagnostic::Severity::warning;
        warning.fixes = { { problem.fallback->setting, problem.fallback->value, "gives what plays now" } };
        findSetting (problem.fallback->setting)->read (settings, problem.fallback->value);
    }

    return makeWithFallbacks (settings, built, cache, warnings);
}
} // namespace

BuiltKernel BuiltKernel::silent (const Patch& patch, const HostLayout& layout, Notice notice)
{
    auto built = unbuiltKernel (patch, layout);
    built.notice = std::move (notice);
    built.isSilent = true;
    built.prepared = { Kernel (layout.input.channels, layout.output.channels), {}, layout.rate };
    built.prepared.kernel.setTimeZero (built.smoothingLatency);
    return built;
}

bool BuiltKernel::hasTapsOf (const BuiltKernel& other) const
{
    return layout == other.layout && asked == other.asked && sources == other.sources
           && smoothingLatency == other.smoothingLatency && isSilent == other.isSilent;
}

double BuiltKernel::energyOf (std::size_t input, std::size_t output) const
{
    checkpoint();
    const auto& path = prepared.kernel.path (input, output);
    return isWhole() ? std::transform_reduce (path.begin(), path.end(), path.begin(), 0.0)
                     : keptEnergies[input * prepared.kernel.outputs() + output];
}

ImpulseResponse BuiltKernel::toIr() const
{
    if (isWhole())
        return prepared.toIr();

    ImpulseResponse ir { {}, prepared.rate, "the kernel" };

    for (const auto [input, output] : prepared.plan.wiring.channels())
        if (const auto& path = prepared.kernel.path (input, output); path.size() == prepared.kernel.length())
            ir.channels.push_back (padded (0, path, 0));

    return ir;
}

Settings playedSettings (const Patch& patch, const HostLayout& layout)
{
    auto settings = patch.toSettings (layout);

    try
    {
        Warnings warnings;
        makeWithFallbacks (settings, unbuiltKernel (patch, layout), nullptr, warnings);
        return settings;
    }
    catch (const Error&)
    {
        return patch.toSettings (layout); // A sound that cannot play on this bus can still be saved.
    }
}

std::shared_ptr<const BuiltKernel> KernelMaker::make (const Patch& patch, const HostLayout& layout)
{
    auto built = unbuiltKernel (patch, layout);

    if (last && last->hasTapsOf (built))
        return last;

    Warnings warnings;
    built.prepared = makeWithFallbacks (built.settings, built, &cache, warnings);

    if (const auto& length = built.asked.length; length.isSet() && length.value != patch.length())
        warnings.add ("The IR is cut to {}, which is all that the plugin holds", timeText (mostIrSeconds));

    built.notice = Notice::of (warnings);

    if (const auto& settings = built.settings;
        settings.reverse && ! settings.minPhase && ! settings.length.isSet() && ! settings.align.isSet())
        if (const auto seconds = static_cast<double> (built.prepared.toIr().peakFrame()) / layout.rate;
            seconds > longestUsualSwell + settings.predelay.value)
            built.notice =
                built.notice.followedBy ({ .suggestions = suggestionsForReverse (patch, seconds), .topic = "reverse" });

    return last = std::make_shared<const BuiltKernel> (std::move (built));
}

std::shared_ptr<const BuiltKernel> KernelMaker::lighten()
{
    if (! last->isWhole() || last->taps() <= largeIrTaps
        || last->prepared.plan.wiring.channels().size() <= plottedPaths)
        return last;

    auto light = *last;
    auto& kernel = light.prepared.kernel;
    const auto length = kernel.length();
    std::size_t kept = 0;

    for (std::size_t path = 0; path < kernel.inputs() * kernel.outputs(); ++path)
    {
        const auto input = path / kernel.outputs(), output = path % kernel.outputs();
        light.keptEnergies.push_back (last->energyOf (input, output));

        if (kept < plottedPaths && kernel.path (input, output).size() == length && light.keptEnergies.back() > 0)
            ++kept;
        else
            kernel.setPath (input, output, {});
    }

    return last = kept == 0 ? last : std::make_shared<const BuiltKernel> (std::move (light));
}

ChainState KernelMaker::stateAfter (std::string_view step, const BuiltKernel& built)
{
    if (built.isSilent || ! built.sources.first)
        return {};

    return faltung::stateAfter (step, built.settings, built.sources, built.layout.rate, built.layout.buses(), &cache,
                                built.smoothingLatency);
}
} // namespace faltung
