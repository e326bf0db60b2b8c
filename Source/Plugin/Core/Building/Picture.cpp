#include "Plugin/Core/Building/Picture.h"

#include "Kernels/Measuring/Decay.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Shaping.h"
#include "Settings/Error.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr std::size_t envelopePoints = 700, magnitudePoints = 200, mostChannels = 4;

std::vector<std::vector<double>> envelopes (const Response& response, std::size_t points)
{
    const auto peak = std::max (response.peak(), 1e-300);
    std::vector<std::vector<double>> curves;

    for (std::size_t c = 0; c < std::min (response.channels.size(), mostChannels); ++c)
        for (auto& level : curves.emplace_back (envelopeCurve (response.channels[c], points)))
            level = toDecibels (level / peak);

    return curves;
}

std::vector<double> thinned (const Taps& taps, double peak)
{
    std::vector<double> curve;
    const auto step = taps.size() / envelopePoints + 1;

    for (std::size_t n = 0; n < taps.size(); n += step)
        curve.push_back (*std::max_element (taps.data() + n, taps.data() + std::min (n + step, taps.size()),
                                            [] (double a, double b) { return std::abs (a) < std::abs (b); })
                         / peak);

    return curve;
}

/** The same cuts and Gaussian on a single tap. */
std::vector<double> filterCurve (const Settings& settings, double sourceRate, double rate)
{
    Settings filters;
    filters.lowCut = settings.lowCut;
    filters.highCut = settings.highCut;
    filters.gaussian = settings.gaussian;
    filters.residual = settings.residual;

    if (filters == Settings {})
        return {};

    const auto tap = std::make_shared<const Response> (Response { { { 1.0 } }, sourceRate, "the filters", true });
    return magnitudeCurve (makeKernel (filters, { tap }, rate, 1).kernel.path (0, 0), rate, Picture::hertz.low,
                           Picture::hertz.high, magnitudePoints);
}
} // namespace

Picture::Picture (const BuiltKernel& built)
    : hasResponse (built.source != nullptr), stretch (built.settings.stretch.share()),
      outputs (built.prepared.kernel.outputs()), routing (built.prepared.wiring.name), gainDb (built.prepared.gainDb),
      latencySeconds (static_cast<double> (built.prepared.kernel.timeZero()) / built.layout.rate)
{
    const auto rate = built.layout.rate;
    const auto& settings = built.settings;

    if (hasResponse)
    {
        sourceRate = built.source->rate;
        source = { 0, stretch * static_cast<double> (built.source->frames()) / sourceRate,
                   envelopes (*built.source, envelopePoints) };
    }

    if (built.notice.isError)
        return;

    auto response = built.prepared.toResponse();
    const auto first = response.extentAbove (0).first;

    for (auto& taps : response.channels)
    {
        taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (first));
        magnitudes.push_back (magnitudeCurve (taps, rate, hertz.low, hertz.high, magnitudePoints));
    }

    seconds = static_cast<double> (response.frames()) / rate;

    if (hasResponse)
    {
        const auto cutAt =
            static_cast<double> (cutExtent (pickChannels (*built.source, settings.irChannels), settings).first)
            / sourceRate;
        sourceOffset = stretch * (cutAt - settings.start.value);
        kernelZero = stretch * cutAt - settings.predelay.value;
    }

    kernel.from = kernelZero + static_cast<double> (first) / rate - latencySeconds;
    kernel.to = kernel.from + seconds - (hasResponse ? 0 : 1 / rate);
    isMaskAlone = ! hasResponse && ! settings.radius.isSet();

    if (! hasResponse)
    {
        kernel.channels = { thinned (response.channels.front(), std::max (response.peak(), 1e-300)) };
        return;
    }

    kernel.channels =
        envelopes (response, static_cast<std::size_t> (std::clamp (seconds / source.to, 0.1, 1.0) * envelopePoints));
    rt60 = settings.reverse ? std::nullopt : DecayCurve (response).reverberationTime();
    filterShape = filterCurve (settings, sourceRate, rate);
}
} // namespace faltung
