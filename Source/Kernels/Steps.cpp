#include "Base/Checkpoint.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Chain.h"
#include "Kernels/Measuring/Span.h"
#include "Kernels/Shaping/BandDecays.h"
#include "Kernels/Shaping/Combine.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Equalizer.h"
#include "Kernels/Shaping/ExtendTail.h"
#include "Kernels/Shaping/Filters.h"
#include "Kernels/Shaping/LineUp.h"
#include "Kernels/Shaping/MinimumPhase.h"
#include "Kernels/Shaping/Normalize.h"
#include "Kernels/Shaping/Parts.h"
#include "Kernels/Shaping/Resample.h"
#include "Kernels/Shaping/Tone.h"
#include "Kernels/Sources/Mask.h"

#include <utility>

namespace faltung
{
namespace
{
/** Whether the first source or the second has that trait. */
bool anySource (const ChainRun& run, bool Source::Traits::*trait)
{
    return run.sources.first->traits.*trait || (run.sources.second && run.sources.second->traits.*trait);
}

/** Whether the IR has neither a noise floor nor a direct sound, as a diffuse model has not. */
bool isClean (const ChainRun& run)
{
    return ! anySource (run, &Source::Traits::isRecording) && ! anySource (run, &Source::Traits::hasDirectSound);
}

bool changesDecay (const ChainRun& run)
{
    const auto& traits = run.sources.first->traits;
    return traits.isRecording ? run.settings.decay != Settings {}.decay
                              : run.settings.modelDecayRatio() != traits.ownDecay;
}

void buildSources (ChainRun& run)
{
    const auto build = [&] (const Source& source, const Route& route)
    {
        const auto rate = source.rateFor (run.settings, run.rate);
        auto ir = source.decoded (route, rate);
        ir.rate = rate;
        ir.isCoefficients = ir.isCoefficients || route.keepsLevel;

        if (source.traits.hasOwnParts && ir.peak() == 0)
            throw SilentKernel ("{}: what is left of the IR is silent; keep more of it", ir.name);

        requireSound (ir, "the IR is silent");
        return ir;
    };

    run.ir = build (*run.sources.first, run.plan.first);
    run.found.roundingFloor = roundingLevel * run.ir.peak();

    if (run.sources.second)
        run.second = build (*run.sources.second, run.plan.second);
}

void extendTails (ChainRun& run)
{
    if (run.sources.first->traits.isRecording)
        extendTail (run.ir);

    if (run.sources.second && run.sources.second->traits.isRecording)
        extendTail (run.second);
}

/** Convolves the two IRs if they are in series, and otherwise prepares them for blending. */
void addSecond (ChainRun& run)
{
    auto &first = run.ir, &second = run.second;
    const auto& plan = run.plan;

    constexpr double fullBandRate = 40000; // The least rate that holds the audible band.

    if (first.rate < fullBandRate && first.rate < std::min (second.rate, run.rate) && ! run.settings.series)
        run.found.warnings.add ("{}: it is blended at the {} Hz of {}, and loses its top; make it the first IR",
                                second.name, first.rate, first.name);

    requireWithinLimits (second.name, resampledLength (static_cast<double> (second.frames()), second.rate, first.rate),
                         static_cast<double> (second.channels.size()), fmt::format ("at {} Hz, ", first.rate));
    resampleInTime (second, first.rate);

    if (run.settings.series)
    {
        run.found.roundingFloor *= second.peak();
        first = inSeries (first, plan.first.wiring, std::exchange (second, {}), plan.second.wiring, plan.wiring);
        return;
    }

    rewire (first, plan.first.wiring, plan.wiring);
    rewire (second, plan.second.wiring, plan.wiring);

    // This follows a later step's setting. That is safe, since a source with its own decay is another source for each
    // such decay, which empties the cache.
    if (const auto ratio = run.sources.first->traits.ownDecay; ratio != 1)
        scaleDecay (second, measureReverberation (second, false), ratio, run.found.warnings);

    if (run.settings.lineUp)
        run.found.lineUp = lineUp (second, first);

    matchForBlend (first, second, run.rate / 2);
}

void blendIrs (ChainRun& run)
{
    // Files hold about seven digits, so what is left of less than a millionth is their rounding.
    const auto peak = run.ir.peak();
    blend (run.ir, std::exchange (run.second, {}), run.settings.blend.ratio());

    if (run.ir.peak() < 1e-6 * peak)
        run.found.roundingFloor = HUGE_VAL;
}

void measureDecay (ChainRun& run)
{
    auto& measured = run.memo<std::optional<Reverberation>>();
    measured = run.found.reverberation = measured ? *measured : measureReverberation (run.ir, isClean (run));
}

void cutIr (ChainRun& run)
{
    if (run.sources.first->traits.isRecording)
        run.found.leadIn = checkCut (run.ir, run.settings, run.found.warnings);

    cut (run.ir, run.settings);
    run.found.cutFrames = run.ir.frames();
}

void changeDecay (ChainRun& run)
{
    auto measured = run.found.reverberation;
    const auto isRecording = run.sources.first->traits.isRecording;
    const auto& decay = run.settings.decay;
    auto& ratio = run.found.decayRatio = isRecording ? decay.ratio() : run.settings.modelDecayRatio();

    measured.seconds *= run.settings.stretch.ratio();
    measured.secondsAboveNoise *= run.settings.stretch.ratio();

    if (measured.isRough && isRecording)
        run.found.warnings.add ("{}: its decay is too short or too noisy to be measured, so `decay` goes by a rough {}",
                                run.ir.name, describeSeconds (measured.seconds));

    if (isRecording && decay.unit == Unit::seconds)
        ratio = scaleDecayTo (run.ir, measured, decay.value, run.found.warnings);
    else
        scaleDecay (run.ir, measured, ratio, run.found.warnings);

    // A shorter decay lowers the rounding noise along with the tail.
    if (ratio < 1 && std::isfinite (run.found.roundingFloor))
        run.found.roundingFloor = 0;
}

void changeParts (ChainRun& run)
{
    const auto& settings = run.settings;
    run.found.peakFrame = run.ir.peakFrame();
    run.found.roundingFloor *=
        std::max ({ settings.direct.factor(), settings.early.factor(), settings.late.factor(), 1e-100 });
    balanceParts (run.ir, settings);
}

/** The level is measured before resampling, so that the gain is the same at every rate. */
void setLevel (ChainRun& run)
{
    auto& [ir, second, found] = static_cast<ChainState&> (run);
    const auto hasCancelled = std::isinf (found.roundingFloor);
    const auto peak = ir.peak();

    if (peak < 1e-100 && ! hasCancelled)
        throw SilentKernel ("{}: what is left of the IR is silent; keep more of it", ir.name);

    if (peak <= found.roundingFloor)
    {
        found.warnings.add ("{}: {} only rounding noise is left, so the wet signal is silent", ir.name,
                            hasCancelled ? "it cancels with `second`, and" : "of its sound");
        return ir.scale (0);
    }

    requireSound (ir, "the IR is silent");
    found.gainDb =
        normalize (ir, run.settings.normalize, run.rate / 2, run.plan.wiring.differentOutputs(), found.warnings);
}

void bringToRate (ChainRun& run)
{
    auto& [ir, second, found] = static_cast<ChainState&> (run);
    const auto& align = run.settings.align;

    if (! align.isSet() && ! anySource (run, &Source::Traits::hasDirectSound))
        return resample (ir, run.rate);

    if (! align.isSet())
    {
        found.framesLate = resampleInTime (ir, run.rate);
        return;
    }

    const auto hasPeakMoved = ! found.peakFrame || run.settings.reverse || run.settings.smoothTone.isSet();
    const auto tap =
        align.unit == Unit::peak
            ? static_cast<double> (std::min (hasPeakMoved ? ir.peakFrame() : *found.peakFrame, ir.frames() - 1))
            : align.frames (ir.rate);

    if (tap >= static_cast<double> (ir.frames()))
        throw Error ("{}: `align` {} is past its last tap, {}", ir.name, toText (align), ir.frames() - 1);

    found.alignedFrames = resampleAround (ir, run.rate, static_cast<std::size_t> (tap));
}

void equalize (ChainRun& run)
{
    run.sources.eq->apply (run.ir, run.plan.wiring.channels(), run.found.warnings);
}

void delayBy (ImpulseResponse& ir, std::size_t frames)
{
    for (auto& taps : ir.channels)
        if (frames > 0)
            taps = padded (frames, taps, 0);
}

void applyMask (ChainRun& run)
{
    const auto mask = makeMask (run.settings, run.sources.mask, run.rate);

    for (auto& taps : run.ir.channels)
        taps = taps == Taps { 1 } ? mask.taps : convolve (taps, mask.taps);

    run.found.maskDelay = std::max (mask.center, run.maskLatency);
    delayBy (run.ir, run.found.maskDelay - mask.center);
}
} // namespace

std::span<const Step> steps()
{
    using Run = const ChainRun&;
    constexpr Step::Condition always = [] (Run) { return true; }, cached = always,
                              uncached = [] (Run) { return false; };

    // Each row has: name, when it is active, whether it is cached, what it does, and the length that it can reach.
    // clang-format off
    static constexpr Step table[] {
        { "source",      always, [] (Run r) { return ! r.sources.first->traits.isRecording; }, buildSources },
        { "eq-alone",    [] (Run r) { return r.sources.eq && r.settings.isFilterAlone(); }, cached, equalize,
                         [] (Run r, double frames) { return frames + r.sources.eq->ringFrames (r.rate); } },
        { "extend-tail", [] (Run r) { return r.settings.extendTail && anySource (r, &Source::Traits::isRecording); }, cached, extendTails },
        { "second",      [] (Run r) { return r.sources.second != nullptr; }, cached, addSecond },
        { "blend",       [] (Run r) { return r.sources.second && ! r.settings.series; }, uncached,
                         blendIrs },
        { "measure",     changesDecay, uncached, measureDecay },
        { "cut",         always, uncached, cutIr },
        { "stretch",     [] (Run r) { return r.settings.stretch.ratio() != 1; }, [] (Run r) { return ! r.settings.minPhase; },
                         [] (ChainRun& r) { stretch (r.ir, r.settings.stretch.ratio()); },
                         [] (Run r, double frames) { return resampledLength (frames, 1, r.settings.stretch.ratio()); } },
        { "min-phase",   [] (Run r) { return r.settings.minPhase; }, cached, [] (ChainRun& r) { makeMinimumPhase (r.ir); } },
        { "decay",       changesDecay, uncached, changeDecay },
        { "band-decay",  [] (Run r) { return changesBandDecays (r.settings); }, cached,
                         [] (ChainRun& r) { scaleBandDecays (r.ir, r.settings, isClean (r), r.memo<KeptOctaves>()); } },
        { "parts",       [] (Run r) { return changesParts (r.settings) && ! r.sources.first->traits.hasOwnParts; }, uncached,
                         changeParts },
        { "reverse",     [] (Run r) { return r.settings.reverse && ! r.settings.minPhase; }, uncached, [] (ChainRun& r) { r.ir.reverse(); } },
        { "fade-in",     [] (Run r) { return r.settings.fadeIn.value > 0; }, uncached,
                         [] (ChainRun& r) { fadeIn (r.ir, r.settings.fadeIn.frames (r.irRate)); } },
        { "fade-out",    [] (Run r) { return r.settings.fadeOut.value > 0; }, uncached,
                         [] (ChainRun& r) { fadeOut (r.ir, static_cast<std::size_t> (std::min (1e15, r.settings.fadeOut.frames (r.irRate)))); } },
        { "smooth-tone", [] (Run r) { return r.settings.smoothTone.isSet(); }, cached,
                         [] (ChainRun& r) { smoothTone (r.ir, r.settings.smoothTone.value); },
                         [] (Run r, double frames) { return std::max (frames, smoothedLength (r.irRate, r.settings.smoothTone.value)); } },
        { "flatten",     [] (Run r) { return r.settings.flatten.value > 0; }, cached,
                         [] (ChainRun& r) { if (r.ir.peak() > 0) flatten (r.ir, r.settings.flatten.ratio()); },
                         [] (Run r, double frames) { return frames + flatteningLength (r.irRate); } },
        { "filters",     always, uncached, [] (ChainRun& r) { applyFilters (r.ir, r.settings, r.found.warnings); },
                         [] (Run r, double frames) { return frames + filtersRingFrames (r.irRate, r.settings); } },
        { "normalize",   always, uncached, setLevel },
        { "resample",    always, [] (Run r) { return r.irRate != r.rate || ! r.ir.isWide(); }, bringToRate,
                         [] (Run r, double frames) { return resampledLength (frames, r.irRate, r.rate); } },
        { "eq",          [] (Run r) { return r.sources.eq && ! r.settings.isFilterAlone(); }, cached, equalize,
                         [] (Run r, double frames) { return frames + r.sources.eq->ringFrames (r.rate); } },
        { "mask",        [] (Run r) { return r.settings.hasMask(); }, uncached, applyMask,
                         [] (Run r, double frames) { return frames - 1 + maskLength (r.settings, r.sources.mask, r.rate) + static_cast<double> (r.maskLatency); } },
        { "predelay",    always, uncached,
                         [] (ChainRun& r) { delayBy (r.ir, static_cast<std::size_t> (r.settings.predelay.frames (r.rate))); },
                         [] (Run r, double frames) { return frames + r.settings.predelay.frames (r.rate); } },
    };
    // clang-format on

    return table;
}
} // namespace faltung
