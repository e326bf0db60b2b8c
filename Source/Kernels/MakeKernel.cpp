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
double normalizingGain (const Response& response, const Settings& settings, const Wiring& wiring, double rate)
{
    if (settings.normalize == Normalize::none
        || (settings.normalize == Normalize::automatic && response.isCoefficients))
        return 1;

    const auto level = settings.normalize == Normalize::peak
                           ? largestMagnitude (response)
                           : std::sqrt (pinkPowerGain (response, rate / 2) / wiring.differentOutputs());

    if (! (level > 1e-9 * response.peak()))
        throw Error ("{}: it is silent in the audible band, so it has no loudness to normalize; use --normalize none",
                     response.name);

    return 1 / level;
}

void bringToRate (ShapedResponse& shaped, const Settings& settings, double rate)
{
    auto& response = shaped.response;
    const auto& align = settings.align;

    // A room has no direct sound to line up, and its taps have to stay as they were released.
    if (! align.isSet() && settings.isRoomAlone())
        return resample (response, rate);

    if (! align.isSet())
    {
        shaped.framesLate = resampleInTime (response, rate);
        return;
    }

    const auto tap =
        align.unit == Unit::peak
            ? static_cast<double> (std::min (shaped.peakFrame.value_or (response.peakFrame()), response.frames() - 1))
            : align.frames (response.rate);

    if (tap >= static_cast<double> (response.frames()))
        throw Error ("{}: --align {} is past its last tap, {}", response.name, toText (align), response.frames() - 1);

    shaped.timeZero = resampleAround (response, rate, static_cast<std::size_t> (tap));
}

/** `response` is the sources, wired and blended. */
ShapedResponse shape (Response response, const StageInputs& inputs, const Wiring& wiring, KernelStages* kept)
{
    const auto& settings = inputs.shaped.settings;
    Reverberation measured;

    // What is quicker to repeat than to keep is not kept.
    const auto keptIf = [kept] (bool isSlow, auto member)
    { return kept != nullptr && isSlow ? &(kept->*member) : nullptr; };

    const auto withTime = [&]
    {
        shapeTime (response, settings);
        return std::move (response);
    };

    const auto withDecay = [&]
    {
        auto shaped = runStage (keptIf (settings.minPhase || settings.stretch.share() != 1, &KernelStages::timeShaped),
                                inputs.time, withTime);
        shapeDecay (shaped, settings, measured, placeFor (keptIf (true, &KernelStages::octaves), inputs.octaves));
        return shaped;
    };

    const auto withTone = [&]
    {
        ShapedResponse shaped { runStage (keptIf (changesBandDecays (settings), &KernelStages::decayShaped),
                                          inputs.decay, withDecay) };

        if (changesParts (settings) && ! settings.reverse && ! settings.smoothTone.isSet())
            shaped.peakFrame = shaped.response.peakFrame();

        shapeEnvelopeAndTone (shaped.response, settings);
        return shaped;
    };

    const auto withAll = [&]
    {
        if (changesDecay (settings))
            measured = runStage (
                keptIf (true, &KernelStages::reverberation), inputs.reverberation,
                [&] { return measureReverberation (response, settings.isRoomAlone(), settings.stretch.share()); });

        auto warnings = settings.room.isSet() ? Warnings {} : warningsOfCut (response, settings);

        if (measured.isRough && ! settings.room.isSet())
            warnings.push_back (
                fmt::format ("{}: its decay is too short or too noisy to be measured, so --decay goes by "
                             "a rough {}",
                             response.name, describeSeconds (measured.seconds)));

        auto shaped =
            runStage (keptIf (settings.smoothTone.isSet() || settings.flatten.value > 0, &KernelStages::toneShaped),
                      inputs.tone, withTone);
        applyFilters (shaped.response, settings);
        requireSound (shaped.response, "what is left of the response is silent; keep more of it");

        const auto gain = normalizingGain (shaped.response, settings, wiring, inputs.shaped.rate);
        shaped.response.scale (gain);
        shaped.gainDb = toDecibels (gain);
        shaped.warnings = std::move (warnings);
        bringToRate (shaped, settings, inputs.shaped.rate);
        return shaped;
    };

    return runStage (keptIf (true, &KernelStages::shaped), inputs.shaped, withAll);
}

/** Without a response there is the one that changes nothing, for the mask to be convolved with. */
WiredSources combine (const Sources& sources, const Settings& settings, const StageInput& input, KernelStages* kept)
{
    if (! sources.response)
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
        input,
        [&] { return wireSources (*sources.response, sources.second.get(), settings, input.rate, input.buses); });
    blend (wired.first, std::exchange (wired.second, {}), settings.blend.share());
    return wired;
}

Kernel assemble (Response response, const Wiring& wiring, std::size_t timeZero)
{
    Kernel kernel (wiring.inputs, wiring.outputs);
    kernel.setTimeZero (timeZero);
    const auto paths = wiring.channels();

    for (std::size_t c = 0; c < wiring.paths(); ++c)
    {
        checkpoint();

        if (wiring.kind == Wiring::Kind::shared)
            kernel.setPath (c, c, padded (0, response.channels.front(), 0));
        else
            kernel.setPath (paths[c].input, paths[c].output, std::move (response.channels[c]));
    }

    if (const auto dry = wiring.dryChannel)
        kernel.setPath (*dry, *dry, padded (timeZero, Taps { 1 }, 0));

    return kernel;
}

Response gather (const PreparedKernel& prepared, const Wiring& wiring)
{
    const auto length = prepared.kernel.length();
    const auto paths = wiring.channels();
    Response response { {}, prepared.rate, "the kernel", false, wiring.isBFormat };
    requireWithinLimits (response.name, static_cast<double> (length), static_cast<double> (paths.size()));

    for (const auto [input, output] : paths)
    {
        const auto& taps = prepared.kernel.path (input, output);
        response.channels.push_back (padded (0, taps, length - taps.size()));
    }

    return response;
}
} // namespace

std::shared_ptr<const Response> makeRoom (const Settings& settings)
{
    return std::make_shared<const Response> (makeRoom (RoomShape (settings)));
}

PreparedKernel makeKernel (const Settings& settings, const Sources& sources, double rate, const Buses& buses,
                           KernelStages* kept)
{
    if (buses.input.channels > Kernel::maxChannels)
        throw Error ("{} channels are past the limit of 64 channels; split the file", buses.input.channels);

    const StageInputs stageInputs ({ sources.response, sources.second, settings, rate, buses });
    auto wired = combine (sources, settings, stageInputs.wired, kept);
    auto response = std::move (wired.first);
    PreparedKernel result { { 1, 1 }, wired.wiring, rate, 0, wired.warnings };

    const auto paths = static_cast<double> (result.wiring.paths());
    const auto maskTaps = settings.hasMask() ? maskLength (settings, sources.mask, rate) : 1;
    const auto predelay = settings.predelay.frames (rate);
    std::size_t timeZero = 0;

    requireWithinLimits (settings.gaussian.isSet() ? "--gaussian " + toText (settings.gaussian) : settings.mask,
                         maskTaps, paths);
    requireWithinLimits ("--predelay " + toText (settings.predelay), predelay + maskTaps, paths);

    if (sources.response)
    {
        const auto shapedTaps = shapedLength (response, settings);
        requireWithinLimits (response.name, shapedTaps, static_cast<double> (response.channels.size()));
        requireWithinLimits (fmt::format ("{} at {} Hz", response.name, rate),
                             resampledLength (shapedTaps, response.rate, rate) + predelay + maskTaps - 1, paths);

        auto shaped = shape (std::move (response), stageInputs, result.wiring, kept);
        response = std::move (shaped.response);
        result.gainDb = shaped.gainDb;
        result.warnings.insert (result.warnings.end(), shaped.warnings.begin(), shaped.warnings.end());
        timeZero = result.alignedFrames = shaped.timeZero;

        if (shaped.framesLate > 0 && settings.mix.share() < 1)
            result.warnings.push_back (
                fmt::format ("{}: at {} Hz it is {} behind the dry signal; --align 0 lines them up", response.name,
                             rate, counted (shaped.framesLate, "frame")));
    }

    if (settings.hasMask())
    {
        const auto mask = makeMask (settings, sources.mask, rate);
        timeZero += mask.center;

        for (auto& taps : response.channels)
            taps = sources.response ? convolve (taps, mask.taps) : Taps (mask.taps);
    }

    for (auto& taps : response.channels)
        if (predelay > 0)
            taps = padded (static_cast<std::size_t> (predelay), taps, 0);

    result.kernel = assemble (std::move (response), result.wiring, timeZero);
    return result;
}

Response uncutResponse (const Settings& settings, const Sources& sources, double rate, const Buses& buses,
                        KernelStages* kept)
{
    return combine (sources, settings, StageInputs ({ sources.response, sources.second, settings, rate, buses }).wired,
                    kept)
        .first;
}

PreparedKernel makeKernelAlone (const Settings& settings, const Sources& sources, std::optional<double> rate,
                                std::optional<std::size_t> inputs)
{
    constexpr double usualRate = 48000;

    if (! sources.response)
        return makeKernel (settings, sources, rate.value_or (usualRate), inputs.value_or (1));

    return makeKernel (settings, sources, rate.value_or (rateOf (*sources.response, settings, usualRate)),
                       inputs.value_or (likelyInputs (*sources.response, settings)));
}

Response PreparedKernel::toResponse() const
{
    return gather (*this, wiring);
}

Response PreparedKernel::toFileChannels() const
{
    if (wiring.kind != Wiring::Kind::listed)
        return toResponse();

    const auto isParallel =
        wiring.inputs == wiring.outputs
        && std::all_of (wiring.list.begin(), wiring.list.end(), [] (Path path) { return path.input == path.output; });
    return gather (*this,
                   { isParallel ? Wiring::Kind::parallel : Wiring::Kind::matrix, wiring.inputs, wiring.outputs });
}
} // namespace faltung
