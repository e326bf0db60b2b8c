#include "Kernels/MakeKernel.h"

#include "Base/Checkpoint.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Equalizer.h"

namespace faltung
{
namespace
{
/** With no source, use a unit impulse, for the filters to shape or for a mask alone to be convolved with. */
ChainInput withSource (ChainInput input)
{
    if (input.sources.first)
        return input;

    const auto isFilter = input.settings.isFilterAlone();

    for (const auto& setting : settingTable())
        if ((setting.group == Setting::Group::shaping && ! isFilter) || setting.group == Setting::Group::file)
            setting.reset (input.settings);

    static const auto forMask = fileSource ({ { { 1.0 } }, 0, "the mask", true });
    static const auto forFilter = fileSource ({ { { 1.0 } }, 0, "the filter", true });
    input.sources.first = isFilter ? forFilter : forMask;
    return input;
}

Kernel assemble (ImpulseResponse ir, const Wiring& wiring, std::size_t timeZero)
{
    Kernel kernel (wiring.inputs, wiring.outputs);
    kernel.setTimeZero (timeZero);
    const auto paths = wiring.channels();

    for (std::size_t c = 0; c < wiring.paths(); ++c)
    {
        checkpoint();

        if (wiring.kind == Wiring::Kind::shared)
            kernel.setPath (c, c, padded (0, ir.channels.front(), 0));
        else
            kernel.setPath (paths[c].input, paths[c].output, std::move (ir.channels[c]));
    }

    if (const auto dry = wiring.dryChannel)
        kernel.setPath (*dry, *dry, padded (timeZero, Taps { 1 }, 0));

    return kernel;
}

ImpulseResponse gather (const PreparedKernel& prepared, const Wiring& wiring)
{
    const auto length = prepared.kernel.length();
    const auto paths = wiring.channels();
    ImpulseResponse ir { {}, prepared.rate, "the kernel" };
    requireWithinLimits (ir.name, static_cast<double> (length), static_cast<double> (paths.size()));

    if (const auto& layout = prepared.plan.output;
        layout.isWide() && ! layout.isAssumed && paths.size() == layout.channels)
        ir.layout = layout;

    for (const auto [input, output] : paths)
    {
        const auto& taps = prepared.kernel.path (input, output);
        ir.channels.push_back (padded (0, taps, length - taps.size()));
    }

    return ir;
}
} // namespace

PreparedKernel makeKernel (const Settings& settings, const Sources& sources, double rate, const Buses& buses,
                           ChainCache* cache, std::size_t maskLatency)
{
    auto run = runChain (withSource ({ settings, sources, rate, buses, maskLatency }), cache);
    auto& [ir, second, found] = static_cast<ChainState&> (run);
    const auto name = ir.name;

    if (! sources.first)
        run.plan.wiring.name =
            std::string (settings.hasIr() ? "filter" : "mask") + (buses.input.channels == 1 ? "" : " on each channel");

    if (found.leadIn && keepsLeadIn (settings))
        found.warnings.push_back (*found.leadIn);

    return { assemble (std::move (ir), run.plan.wiring, found.alignedFrames + found.maskDelay), run.plan, rate, found,
             name };
}

RoutePlan planKernel (const Settings& settings, const Sources& sources, const Buses& buses)
{
    const auto input = withSource ({ settings, sources, 0, buses });
    return planRoutes (input.settings, input.sources, buses);
}

ChainState stateAfter (std::string_view step, const Settings& settings, const Sources& sources, double rate,
                       const Buses& buses, ChainCache* cache, std::size_t maskLatency)
{
    auto run = runChain (withSource ({ settings, sources, rate, buses, maskLatency }), cache, step);
    return std::move (static_cast<ChainState&> (run));
}

PreparedKernel makeKernelAlone (const Settings& settings, const Sources& sources, std::optional<double> rate,
                                std::optional<std::size_t> inputs)
{
    constexpr double usualRate = 48000;

    const auto leastInputs = sources.eq ? sources.eq->leastOutputs() : 1;

    if (! sources.first)
        return makeKernel (settings, sources, rate.value_or (usualRate), inputs.value_or (leastInputs));

    // For a model, an ambisonic routing describes the audio.
    const auto isAmbisonicModel = ! sources.first->traits.isRecording && ! sources.second && settings.irChannels.empty()
                                  && (settings.routing == Routing::ambix || settings.routing == Routing::bFormat);
    const auto likely = isAmbisonicModel ? 4
                                         : sources.first->usualInputs.value_or (likelyInputs (
                                             sources.first->format.picking (settings.irChannels), settings.routing));
    return makeKernel (settings, sources, rate.value_or (sources.first->rateFor (settings, usualRate)),
                       inputs.value_or (sources.first->format.channels == 1 ? std::max (likely, leastInputs) : likely));
}

Warnings PreparedKernel::warnings (bool hasDry) const
{
    auto all = plan.warnings;
    all.append (found.warnings);

    if (found.framesLate > 0 && hasDry)
        all.add ("{}: at {} Hz it is {} behind the dry signal", name, rate, counted (found.framesLate, "frame"))
            .fixes = { { "align", "0", "lines them up" } };

    return all;
}

ImpulseResponse PreparedKernel::toIr() const
{
    return gather (*this, plan.wiring);
}

ImpulseResponse PreparedKernel::toFileChannels() const
{
    const auto& wiring = plan.wiring;

    if (wiring.kind != Wiring::Kind::listed)
        return toIr();

    const auto isParallel =
        wiring.inputs == wiring.outputs
        && std::all_of (wiring.list.begin(), wiring.list.end(), [] (Path path) { return path.input == path.output; });
    return gather (*this,
                   { isParallel ? Wiring::Kind::parallel : Wiring::Kind::matrix, wiring.inputs, wiring.outputs });
}
} // namespace faltung
