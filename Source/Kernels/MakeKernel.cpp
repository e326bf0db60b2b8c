#include "Kernels/MakeKernel.h"

#include "Engine/faltung/Convolve.h"
#include "Fft/Checkpoint.h"
#include "Kernels/Error.h"
#include "Kernels/Level.h"
#include "Kernels/Mask.h"
#include "Kernels/Resample.h"
#include "Kernels/Room.h"
#include "Kernels/Shaping.h"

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

/** Returns time zero. */
std::size_t bringToRate (Response& response, const Quantity& align, double rate)
{
    if (! align.isSet())
    {
        resample (response, rate);
        return 0;
    }

    const auto tap =
        align.unit == Unit::peak ? static_cast<double> (response.peakFrame()) : align.frames (response.rate);

    if (tap >= static_cast<double> (response.frames()))
        throw Error ("{}: --align {} is past its last tap, {}", response.name, toText (align), response.frames() - 1);

    return resampleAround (response, rate, static_cast<std::size_t> (tap));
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

PreparedKernel makeKernel (const Settings& settings, const Sources& sources, double rate, std::size_t inputs)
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

        shape (response, settings);
        requireSound (response, "what is left of the response is silent; keep more of it");

        const auto gain = normalizingGain (response, settings, result.wiring, rate);
        response.scale (gain);
        result.gainDb = toDecibels (gain);
        timeZero = bringToRate (response, settings.align, rate);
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
            taps = sources.response ? convolve (taps, mask.taps) : mask.taps;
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
