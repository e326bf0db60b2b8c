#include "Kernels/MakeKernel.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Routing/WideRoom.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Filters.h"
#include "Kernels/Shaping/Parts.h"
#include "Kernels/Shaping/Resample.h"
#include "Kernels/Shaping/Shaping.h"
#include "Kernels/Sources/Mask.h"
#include "Kernels/Sources/Room.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace
{
/** Measured before resampling, so that the gain is the same at every rate. */
double normalizingGain (const ImpulseResponse& ir, const Settings& settings, const Wiring& wiring, double rate)
{
    if (settings.normalize == Normalize::none || (settings.normalize == Normalize::automatic && ir.isCoefficients))
        return 1;

    const auto level = settings.normalize == Normalize::peak
                           ? largestMagnitude (ir)
                           : std::sqrt (pinkPowerGain (ir, rate / 2) / wiring.differentOutputs());

    if (! (level > 1e-9 * ir.peak()))
        throw Error ("{}: it is silent in the audible band, so it has no loudness to normalize; use `normalize` none",
                     ir.name);

    return 1 / level;
}

void bringToRate (ShapedIr& shaped, const Settings& settings, double rate)
{
    auto& ir = shaped.ir;
    const auto& align = settings.align;

    // A room has no direct sound to line up, and its taps have to stay as they were released.
    if (! align.isSet() && settings.isRoomAlone())
        return resample (ir, rate);

    if (! align.isSet())
    {
        shaped.framesLate = resampleInTime (ir, rate);
        return;
    }

    const auto tap = align.unit == Unit::peak
                         ? static_cast<double> (std::min (shaped.peakFrame.value_or (ir.peakFrame()), ir.frames() - 1))
                         : align.frames (ir.rate);

    if (tap >= static_cast<double> (ir.frames()))
        throw Error ("{}: `align` {} is past its last tap, {}", ir.name, toText (align), ir.frames() - 1);

    shaped.timeZero = resampleAround (ir, rate, static_cast<std::size_t> (tap));
}

/** `IR` is the sources, wired and blended. */
ShapedIr shape (ImpulseResponse ir, const StageInputs& inputs, const Wiring& wiring, KernelStages* kept)
{
    const auto& settings = inputs.shaped.settings;
    Reverberation measured;

    // What is quicker to repeat than to keep is not kept.
    const auto keptIf = [kept] (bool isSlow, auto member)
    { return kept != nullptr && isSlow ? &(kept->*member) : nullptr; };

    const auto withTime = [&]
    {
        shapeTime (ir, settings);
        return std::move (ir);
    };

    const auto withDecay = [&]
    {
        auto shaped = runStage (keptIf (settings.minPhase || settings.stretch.ratio() != 1, &KernelStages::timeShaped),
                                inputs.time, withTime);
        shapeDecay (shaped, settings, measured, placeFor (keptIf (true, &KernelStages::octaves), inputs.octaves));
        return shaped;
    };

    const auto withTone = [&]
    {
        ShapedIr shaped { runStage (keptIf (changesBandDecays (settings), &KernelStages::decayShaped), inputs.decay,
                                    withDecay) };

        if (changesParts (settings) && ! settings.reverse && ! settings.smoothTone.isSet())
            shaped.peakFrame = shaped.ir.peakFrame();

        shapeEnvelopeAndTone (shaped.ir, settings);
        return shaped;
    };

    const auto withAll = [&]
    {
        if (changesDecay (settings))
            measured =
                runStage (keptIf (true, &KernelStages::reverberation), inputs.reverberation,
                          [&] { return measureReverberation (ir, settings.isRoomAlone(), settings.stretch.ratio()); });

        auto warnings = settings.room.isSet() ? Warnings {} : warningsOfCut (ir, settings);

        if (measured.isRough && ! settings.room.isSet())
            warnings.add ("{}: its decay is too short or too noisy to be measured, so `decay` goes by "
                          "a rough {}",
                          ir.name, describeSeconds (measured.seconds));

        auto shaped =
            runStage (keptIf (settings.smoothTone.isSet() || settings.flatten.value > 0, &KernelStages::toneShaped),
                      inputs.tone, withTone);
        applyFilters (shaped.ir, settings);
        requireSound (shaped.ir, "what is left of the IR is silent; keep more of it");

        const auto gain = normalizingGain (shaped.ir, settings, wiring, inputs.shaped.rate);
        shaped.ir.scale (gain);
        shaped.gainDb = toDecibels (gain);
        shaped.warnings = std::move (warnings);
        bringToRate (shaped, settings, inputs.shaped.rate);
        return shaped;
    };

    return runStage (keptIf (true, &KernelStages::shaped), inputs.shaped, withAll);
}

/** Without an IR there is the one that changes nothing, for the mask to be convolved with. */
WiredSources combine (const Sources& sources, const Settings& settings, const StageInput& input, KernelStages* kept)
{
    if (! sources.ir)
    {
        WiredSources nothing { { { { 1.0 } }, input.rate, "the mask" } };
        nothing.wiring = route (nothing.first, Routing::automatic, input.buses, nothing.warnings);
        nothing.wiring.name = nothing.wiring.inputs == 1 ? "mask" : "mask on each channel";
        return nothing;
    }

    auto wired = runStage (
        kept != nullptr && (sources.second || settings.extendTail || needsWideRoom (settings, input.buses))
            ? &kept->wired
            : nullptr,
        input, [&] { return wireSources (*sources.ir, sources.second.get(), settings, input.rate, input.buses); });
    blend (wired.first, std::exchange (wired.second, {}), settings.blend.ratio());
    return wired;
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
    ImpulseResponse ir { {}, prepared.rate, "the kernel", false, wiring.isBFormat };
    requireWithinLimits (ir.name, static_cast<double> (length), static_cast<double> (paths.size()));

    for (const auto [input, output] : paths)
    {
        const auto& taps = prepared.kernel.path (input, output);
        ir.channels.push_back (padded (0, taps, length - taps.size()));
    }

    return ir;
}
} // namespace

std::shared_ptr<const ImpulseResponse> makeRoom (const Settings& settings)
{
    return std::make_shared<const ImpulseResponse> (makeRoom (RoomShape (settings)));
}

PreparedKernel makeKernel (const Settings& settings, const Sources& sources, double rate, const Buses& buses,
                           KernelStages* kept)
{
    if (buses.input.channels > Kernel::maxChannels)
        throw Error ("{} channels are past the limit of 64 channels; split the file", buses.input.channels);

    const StageInputs stageInputs ({ sources.ir, sources.second, settings, rate, buses });
    auto wired = combine (sources, settings, stageInputs.wired, kept);
    auto ir = std::move (wired.first);
    PreparedKernel result { { 1, 1 }, wired.wiring, rate, 0, wired.warnings };

    const auto paths = static_cast<double> (result.wiring.paths());
    const auto maskTaps = settings.hasMask() ? maskLength (settings, sources.mask, rate) : 1;
    const auto predelay = settings.predelay.frames (rate);
    std::size_t timeZero = 0;

    requireWithinLimits (settings.gaussian.isSet() ? "`gaussian` " + toText (settings.gaussian) : settings.mask,
                         maskTaps, paths);
    requireWithinLimits ("`predelay` " + toText (settings.predelay), predelay + maskTaps, paths);

    if (sources.ir)
    {
        const auto shapedTaps = shapedLength (ir, settings);
        requireWithinLimits (ir.name, shapedTaps, static_cast<double> (ir.channels.size()));
        requireWithinLimits (fmt::format ("{} at {} Hz", ir.name, rate),
                             resampledLength (shapedTaps, ir.rate, rate) + predelay + maskTaps - 1, paths);

        auto shaped = shape (std::move (ir), stageInputs, result.wiring, kept);
        ir = std::move (shaped.ir);
        result.gainDb = shaped.gainDb;
        result.warnings.append (shaped.warnings);
        timeZero = result.alignedFrames = shaped.timeZero;

        if (shaped.framesLate > 0 && settings.mix.ratio() < 1)
            result.warnings.add ("{}: at {} Hz it is {} behind the dry signal; `align` 0 lines them up", ir.name, rate,
                                 counted (shaped.framesLate, "frame"));
    }

    if (settings.hasMask())
    {
        const auto mask = makeMask (settings, sources.mask, rate);
        timeZero += mask.center;

        for (auto& taps : ir.channels)
            taps = sources.ir ? convolve (taps, mask.taps) : Taps (mask.taps);
    }

    for (auto& taps : ir.channels)
        if (predelay > 0)
            taps = padded (static_cast<std::size_t> (predelay), taps, 0);

    result.kernel = assemble (std::move (ir), result.wiring, timeZero);
    return result;
}

ImpulseResponse uncutIr (const Settings& settings, const Sources& sources, double rate, const Buses& buses,
                         KernelStages* kept)
{
    return combine (sources, settings, StageInputs ({ sources.ir, sources.second, settings, rate, buses }).wired, kept)
        .first;
}

PreparedKernel makeKernelAlone (const Settings& settings, const Sources& sources, std::optional<double> rate,
                                std::optional<std::size_t> inputs)
{
    constexpr double usualRate = 48000;

    if (! sources.ir)
        return makeKernel (settings, sources, rate.value_or (usualRate), inputs.value_or (1));

    return makeKernel (settings, sources, rate.value_or (rateOf (*sources.ir, settings, usualRate)),
                       inputs.value_or (likelyInputs (*sources.ir, settings)));
}

ImpulseResponse PreparedKernel::toIr() const
{
    return gather (*this, wiring);
}

ImpulseResponse PreparedKernel::toFileChannels() const
{
    if (wiring.kind != Wiring::Kind::listed)
        return toIr();

    const auto isParallel =
        wiring.inputs == wiring.outputs
        && std::all_of (wiring.list.begin(), wiring.list.end(), [] (Path path) { return path.input == path.output; });
    return gather (*this,
                   { isParallel ? Wiring::Kind::parallel : Wiring::Kind::matrix, wiring.inputs, wiring.outputs });
}
} // namespace faltung
