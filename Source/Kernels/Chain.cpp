#include "Kernels/Chain.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace faltung
{
namespace
{
/** An unknown or empty name gives the number of steps. */
std::size_t indexOf (std::string_view name)
{
    const auto all = steps();
    return static_cast<std::size_t> (
        std::find_if (all.begin(), all.end(), [name] (const Step& step) { return step.name == name; }) - all.begin());
}

/** The settings of a step that are in use. */
std::vector<const Setting*> settingsOf (const Step& step, const Settings& settings)
{
    std::vector<const Setting*> used;

    for (const auto& setting : settingTable())
        if (setting.step == step.name && ! setting.isDefault (settings) && setting.disabledReason (settings).empty())
            used.push_back (&setting);

    return used;
}

/** Unlike the copy constructor, it can be cancelled. */
ChainState copyOf (const ChainState& state, std::size_t spareFrames)
{
    return { state.ir.copy (spareFrames), state.second.copy(), state.found };
}

/** Drops all that the run makes stale: the results from the first changed step on, and the memos after that step. */
void invalidate (ChainCache& cache, const ChainRun& run)
{
    const auto& last = cache.input;
    const auto isSameInput = last && last->sources == run.sources && last->rate == run.rate && last->buses == run.buses
                             && last->maskLatency == run.maskLatency;
    auto changed = isSameInput ? steps().size() : 0;

    for (const auto& setting : settingTable())
        if (isSameInput && setting.write (last->settings) != setting.write (run.settings))
            changed = std::min (changed, indexOf (setting.step));

    for (std::size_t i = 0; i < steps().size(); ++i)
    {
        auto& entry = cache.entries[i];

        if (const auto isActive = steps()[i].isActive (run); std::exchange (entry.wasActive, isActive) != isActive)
            changed = std::min (changed, i);

        if (i >= changed)
            entry.result.reset();

        if (i > changed || ! isSameInput)
            entry.memo.reset();
    }

    cache.input.reset();
    cache.input = static_cast<const ChainInput&> (run);
}

/** Throws Error if an IR of `frames` frames would pass a kernel's limits in one of the steps from `first` on. */
void requireLengthFits (const ChainRun& run, std::size_t first, double frames)
{
    for (const auto& step : steps().subspan (first))
    {
        frames = step.lengthAfter != nullptr && step.isActive (run) ? step.lengthAfter (run, frames) : frames;
        const auto& wiring = run.plan.wiring;
        const auto paths = static_cast<double> (&step == &steps().back() ? wiring.paths() : wiring.channels().size());

        if (isWithinLimits (frames, paths))
            continue;

        auto cause = fmt::format ("at {} Hz, ", run.rate);

        for (const auto* setting : settingsOf (step, run.settings))
            cause += fmt::format ("with `{}` {}, ", setting->name, setting->write (run.settings));

        requireWithinLimits (run.ir.name, frames, paths, cause);
    }
}

/** The longest cut after which all steps stay within the limits, found by bisection. */
std::optional<Fix> lengthThatFits (const ChainRun& run)
{
    double fits = 0, fails = static_cast<double> (run.found.cutFrames);

    while (fails - fits > 1)
    {
        const auto middle = std::floor ((fits + fails) / 2);

        try
        {
            requireLengthFits (run, indexOf ("cut") + 1, middle);
            fits = middle;
        }
        catch (const Error&)
        {
            fails = middle;
        }
    }

    const Quantity length { std::floor (fits / run.irRate * 1000) / 1000, Unit::seconds };
    return length.value > 0 ? std::optional (Fix { "length", toText (length), "fits" }) : std::nullopt;
}

void requireFitOrFallback (const ChainRun& run, std::size_t first, double frames)
{
    try
    {
        requireLengthFits (run, first, frames);
    }
    catch (const Error& problem)
    {
        const auto fix = lengthThatFits (run);
        throw fix ? problem.withFixes ({ *fix }).withFallback (*fix) : problem;
    }
}

/** Checks the limits before any source is built, as far as the length is known without its taps. */
void requireSourcesFit (ChainRun& run)
{
    const auto& [first, mask, second, eq] = run.sources;
    const auto& settings = run.settings;

    const auto isSeries = second && settings.series;

    // Resampling adds some frames of ringing, which are left to the later check.
    const auto least =
        isSeries ? std::floor (second->frames * run.irRate / second->rateFor (settings, run.rate)) - 1 : 0;
    auto frames = first->framesAt (run.irRate) + least;
    run.ir.name = first->format.name + (isSeries ? " and " + second->format.name : "");

    try
    {
        requireWithinLimits (run.ir.name, isSeries ? frames : 0,
                             static_cast<double> (run.plan.wiring.channels().size()));
    }
    catch (const Error& problem)
    {
        throw problem.withFallback ({ "series", "false" });
    }

    if (settings.trimSilence || settings.start.unit == Unit::onset || settings.late.factor() == 0)
        return;

    frames = std::max (1.0, frames - settings.start.frames (run.irRate));
    frames = settings.length.isSet() ? std::clamp (settings.length.frames (run.irRate), 1.0, frames) : frames;
    run.found.cutFrames = static_cast<std::size_t> (frames);
    requireFitOrFallback (run, indexOf ("cut") + 1, frames);
}

void runStep (ChainRun& run, std::size_t index)
{
    const auto& step = steps()[index];

    if (step.lengthAfter != nullptr)
        requireFitOrFallback (run, index, static_cast<double> (run.ir.frames()));

    try
    {
        step.apply (run);
    }
    catch (const Error& problem)
    {
        // If the step names no better fallback, it is to turn the step off. The source cannot be turned off.
        const auto used = settingsOf (step, run.settings);

        if (problem.fallback || used.empty() || index == 0 || dynamic_cast<const SilentKernel*> (&problem) != nullptr)
            throw;

        throw problem.withFallback ({ std::string (used.front()->name), used.front()->write ({}) });
    }
}
} // namespace

ChainRun runChain (ChainInput input, ChainCache* cache, std::string_view lastStep)
{
    ChainRun run { std::move (input) };
    run.plan = planRoutes (run.settings, run.sources, run.buses);
    run.irRate = run.sources.first->rateFor (run.settings, run.rate);
    const auto end = std::min (indexOf (lastStep) + 1, steps().size());
    auto next = cache != nullptr ? end : 0;

    if (end == steps().size())
        requireSourcesFit (run);

    if (cache != nullptr)
        invalidate (*cache, run);

    while (next > 0 && ! cache->entries[next - 1].result)
        --next;

    if (next > 0)
        static_cast<ChainState&> (run) = copyOf (*cache->entries[next - 1].result, ImpulseResponse::ringingFrames);

    for (; next < end; ++next)
    {
        if (! steps()[next].isActive (run))
            continue;

        std::any ownMemo;
        run.currentMemo = cache != nullptr ? &cache->entries[next].memo : &ownMemo;
        runStep (run, next);
        run.currentMemo = nullptr;

        if (cache != nullptr && steps()[next].isCached (run) && run.ir.frames() * run.ir.channels.size() <= largeIrTaps)
            cache->entries[next].result = copyOf (run, 0);
    }

    return run;
}
} // namespace faltung
