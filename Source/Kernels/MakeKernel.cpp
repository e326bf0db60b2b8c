#include "Kernels/MakeKernel.h"

#include "Engine/faltung/Convolve.h"
#include "Fft/Checkpoint.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Resample.h"
#include "Kernels/Shaping/Shaping.h"
#include "Kernels/Sources/Mask.h"
#include "Kernels/Sources/Room.h"
#include "Settings/Error.h"

#include <algorithm>

namespace faltung
{
namespace
{
double rateOf (const Response& response, const Settings& settings, double otherwise)
{
    return response.rate > 0 ? response.rate : (settings.irRate.isSet() ? settings.irRate.value : otherwise);
}

/** Measured before resampling, so that the gain is the same at every rate. */
double normalizingGain (const Response& response, const Settings& settings, const Wiring& wiring, double rate)
{
    if (settings.normalize == Normalize::none
        || (settings.normalize == Normalize::automatic && response.isCoefficients))
        return 1;

    const auto outputs = wiring.kind == Wiring::Kind::shared ? 1 : wiring.outputs;
    const auto level = settings.normalize == Normalize::peak
                           ? largestMagnitude (response)
                           : std::sqrt (pinkPowerGain (response, rate / 2) / static_cast<double> (outputs));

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
    if (! align.isSet() && settings.room.isSet())
        return resample (response, rate);

    if (! align.isSet())
    {
        shaped.framesLate = resampleInTime (response, rate);
        return;
    }

    const auto tap =
        align.unit == Unit::peak ? static_cast<double> (response.peakFrame()) : align.frames (response.rate);

    if (tap >= static_cast<double> (response.frames()))
        throw Error ("{}: --align {} is past its last tap, {}", response.name, toText (align), response.frames() - 1);

    shaped.timeZero = resampleAround (response, rate, static_cast<std::size_t> (tap));
}

Response copyOf (const Response& response)
{
    return response.copy();
}

ShapedResponse copyOf (const ShapedResponse& shaped)
{
    return { shaped.response.copy(), shaped.gainDb, shaped.warnings, shaped.timeZero, shaped.framesLate };
}

Reverberation copyOf (const Reverberation& measured)
{
    return measured;
}

/** What `make` gives, or gave the last time if its input was the same. With no place to keep it, nothing is copied. */
template <typename Result, typename Make>
Result runStage (KernelStages::Kept<Result>* kept, const StageInput& input, Make&& make)
{
    if (kept == nullptr)
        return make();

    if (! *kept || (*kept)->first != input)
    {
        kept->reset();
        kept->emplace (input, make());
    }

    return copyOf ((*kept)->second);
}

/** A setting that is not named here counts for every stage, which can cost time but never give a stale result. */
StageInput ignoring (StageInput input, auto... members)
{
    const Settings defaults;
    ((input.settings.*members = defaults.*members), ...);
    return input;
}

/** `response` is the source, with its channels picked and wired. */
ShapedResponse shape (Response response, const StageInput& all, const Wiring& wiring, KernelStages* kept)
{
    using S = Settings;
    const auto& settings = all.settings;
    const auto ofShaped = ignoring (all, &S::mix, &S::gain, &S::width, &S::edge, &S::gaussian, &S::radius, &S::order,
                                    &S::residual, &S::mask, &S::predelay);
    const auto ofTime =
        ignoring (ofShaped, &S::decay, &S::reverse, &S::fadeIn, &S::lowCut, &S::highCut, &S::normalize, &S::align);
    const auto ofReverberation = ignoring (ofTime, &S::trimSilence, &S::start, &S::length, &S::minPhase);

    const auto measure = [&] { return measureReverberation (response, settings); };

    const auto withTimeShaped = [&]
    {
        shapeTime (response, settings);
        return std::move (response);
    };

    const auto withAllShaped = [&]
    {
        const auto measured = changesDecay (settings)
                                  ? runStage (kept ? &kept->reverberation : nullptr, ofReverberation, measure)
                                  : Reverberation {};

        auto warnings = settings.room.isSet() ? Warnings {} : warningsOfCut (response, settings);

        if (measured.isRough && ! settings.room.isSet())
            warnings.push_back (
                fmt::format ("{}: its decay is too short or too noisy to be measured, so --decay goes by "
                             "a rough {}",
                             response.name, describeSeconds (measured.seconds)));

        // A cut alone is quicker to repeat than to keep.
        const auto isSlow = settings.minPhase || settings.stretch.share() != 1;
        auto shaped = runStage (kept && isSlow ? &kept->timeShaped : nullptr, ofTime, withTimeShaped);
        shapeEnvelopeAndTone (shaped, settings, measured);
        requireSound (shaped, "what is left of the response is silent; keep more of it");

        const auto gain = normalizingGain (shaped, settings, wiring, all.rate);
        shaped.scale (gain);
        ShapedResponse result { std::move (shaped), toDecibels (gain), std::move (warnings) };
        bringToRate (result, settings, all.rate);
        return result;
    };

    return runStage (kept ? &kept->shaped : nullptr, ofShaped, withAllShaped);
}

Kernel assemble (Response response, const Wiring& wiring)
{
    Kernel kernel (wiring.inputs, wiring.outputs);

    for (std::size_t path = 0; path < wiring.paths(); ++path)
    {
        checkpoint();

        if (wiring.kind == Wiring::Kind::matrix)
            kernel.setPath (path / wiring.outputs, path % wiring.outputs, std::move (response.channels[path]));
        else if (wiring.kind == Wiring::Kind::parallel)
            kernel.setPath (path, path, std::move (response.channels[path]));
        else
            kernel.setPath (path, path, padded (0, response.channels.front(), 0));
    }

    return kernel;
}
} // namespace

std::shared_ptr<const Response> makeRoom (const Settings& settings)
{
    return std::make_shared<const Response> (
        makeRoom (settings.roomSeconds(), settings.damping.share(), static_cast<std::uint32_t> (settings.seed.value)));
}

PreparedKernel makeKernel (const Settings& settings, const Sources& sources, double rate, std::size_t inputs,
                           KernelStages* kept)
{
    if (inputs > Kernel::maxChannels)
        throw Error ("{} channels are past the limit of 64 channels; split the file", inputs);

    // Without a response there is the one that changes nothing, for the mask to be convolved with.
    PreparedKernel result;
    result.rate = rate;
    auto response = sources.response ? pickChannels (*sources.response, settings.irChannels)
                                     : Response { { { 1.0 } }, rate, "the mask" };
    response.rate = rateOf (response, settings, rate);
    requireSound (response, "the response is silent");

    result.wiring = wire (response, sources.response ? settings.routing : Routing::automatic, inputs);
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

        auto shaped = shape (std::move (response), { sources.response, settings, rate, inputs }, result.wiring, kept);
        response = std::move (shaped.response);
        result.gainDb = shaped.gainDb;
        result.warnings = std::move (shaped.warnings);
        timeZero = shaped.timeZero;

        if (shaped.framesLate > 0 && settings.mix.share() < 1)
            result.warnings.push_back (
                fmt::format ("{}: at {} Hz it is {} behind the dry signal; --align 0 lines them up", response.name,
                             rate, counted (shaped.framesLate, "frame")));
    }
    else
    {
        result.wiring.name = inputs == 1 ? "mask" : "mask on each channel";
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

    result.kernel = assemble (std::move (response), result.wiring);
    result.kernel.setTimeZero (timeZero);
    return result;
}

PreparedKernel makeKernelAlone (const Settings& settings, const Sources& sources, std::optional<double> rate,
                                std::optional<std::size_t> inputs)
{
    constexpr double usualRate = 48000;

    if (! sources.response)
        return makeKernel (settings, sources, rate.value_or (usualRate), inputs.value_or (1));

    const auto channels = settings.irChannels.empty() ? sources.response->channels.size() : settings.irChannels.size();
    return makeKernel (settings, sources, rate.value_or (rateOf (*sources.response, settings, usualRate)),
                       inputs.value_or (likelyInputs (channels, settings.routing)));
}

Response PreparedKernel::toResponse() const
{
    Response response { {}, rate, "the kernel" };

    for (std::size_t path = 0; path < (wiring.kind == Wiring::Kind::shared ? 1 : wiring.paths()); ++path)
        response.channels.push_back (padded (0,
                                             wiring.kind == Wiring::Kind::matrix
                                                 ? kernel.path (path / wiring.outputs, path % wiring.outputs)
                                                 : kernel.path (path, path),
                                             0));

    return response;
}
} // namespace faltung
