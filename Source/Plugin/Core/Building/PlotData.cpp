#include "Plugin/Core/Building/PlotData.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Measuring/MeasurableIr.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Parts.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace faltung
{
namespace
{
constexpr std::size_t envelopePoints = 700, magnitudePoints = 200;

/** The envelope of the frames from `first` up to `last`, as far as they exist. `start` is the time of frame 0. */
PlotData::Trace traceOf (const ImpulseResponse& ir, double start, double framesASecond, double first, double last,
                         std::size_t points)
{
    const auto peak = std::max (ir.peak(), 1e-300), frames = static_cast<double> (ir.frames());
    const auto from = std::clamp (std::floor (first), 0.0, frames - 1),
               to = std::clamp (std::ceil (last), from + 1, frames);
    PlotData::Trace trace { start + from / framesASecond, start + to / framesASecond };

    for (std::size_t c = 0; c < ir.channels.size(); ++c)
    {
        const auto taps =
            std::span (ir.channels[c]).subspan (static_cast<std::size_t> (from), static_cast<std::size_t> (to - from));

        for (auto& level : trace.channels.emplace_back (envelopeCurve (taps, points)))
            level = toDecibels (level / peak);
    }

    return trace;
}

void mergeChannels (PlotData::Trace& trace)
{
    for (auto& all = trace.channels; all.size() > 1; all.pop_back())
        std::transform (all[0].begin(), all[0].end(), all.back().begin(), all[0].begin(),
                        [] (double a, double b) { return std::max (a, b); });
}

/** The magnitude response of each output, from those of its paths, whose powers add. */
std::vector<std::vector<double>> magnitudesOfOutputs (const std::vector<std::vector<double>>& ofPaths,
                                                      const Wiring& wiring)
{
    const auto paths = wiring.channels();
    std::map<std::size_t, std::vector<double>> powers;

    for (std::size_t c = 0; c < paths.size(); ++c)
    {
        auto& sum = powers.try_emplace (paths[c].output, magnitudePoints).first->second;

        for (std::size_t point = 0; point < magnitudePoints; ++point)
            sum[point] += std::pow (10.0, ofPaths[c][point] / 10);
    }

    std::vector<std::vector<double>> curves;

    for (auto& [output, sum] : powers)
    {
        for (auto& level : sum)
            level = 10 * std::log10 (level);

        curves.push_back (std::move (sum));
    }

    return curves;
}

std::vector<std::vector<double>> highestMeanAndLowest (const std::vector<std::vector<double>>& curves)
{
    std::vector summary { curves.front(), std::vector<double> (magnitudePoints), curves.front() };

    for (std::size_t point = 0; point < magnitudePoints; ++point)
    {
        double power = 0;

        for (const auto& curve : curves)
        {
            summary[0][point] = std::max (summary[0][point], curve[point]);
            summary[2][point] = std::min (summary[2][point], curve[point]);
            power += std::pow (10.0, curve[point] / 10);
        }

        summary[1][point] = 10 * std::log10 (power / static_cast<double> (curves.size()));
    }

    return summary;
}

std::vector<double> pathEnergies (const Kernel& kernel, const HostLayout& layout)
{
    const auto wet = layout.wetMatrix (kernel.outputs());
    std::vector<double> energies (kernel.inputs() * layout.output.channels);

    for (const auto& link : wet.entries)
    {
        for (std::size_t input = 0; input < kernel.inputs(); ++input)
        {
            checkpoint();
            const auto& taps = kernel.path (input, link.from);
            energies[input * layout.output.channels + link.to] +=
                link.gain * link.gain * std::inner_product (taps.begin(), taps.end(), taps.begin(), 0.0);
        }
    }

    const auto most = std::max (*std::max_element (energies.begin(), energies.end()), 1e-300);

    for (auto& energy : energies)
        energy /= most;

    return energies;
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

/** The magnitude response of the filters and the Gaussian alone. */
std::vector<double> filterCurve (const Settings& settings, double sourceRate, double rate)
{
    Settings filters;
    filters.lowCut = settings.lowCut;
    filters.highCut = settings.highCut;
    filters.cutSlope = settings.cutSlope;
    filters.bass = settings.bass;
    filters.mid = settings.mid;
    filters.midFrequency = settings.mid.value != 0 ? settings.midFrequency : filters.midFrequency;
    filters.treble = settings.treble;
    filters.gaussian = settings.gaussian;
    filters.residual = settings.residual;

    if (filters == Settings {})
        return {};

    const auto tap = fileSource ({ { { 1.0 } }, sourceRate, "the filters", true });
    return magnitudeCurve (makeKernel (filters, { tap }, rate, 1).kernel.path (0, 0), rate, PlotData::hertz.low,
                           PlotData::hertz.high, magnitudePoints);
}
} // namespace

PlotData::PlotData (const BuiltKernel& built, ImpulseResponse uncut)
    : hasIr (uncut.frames() > 0), stretch (built.settings.stretch.ratio()),
      isWide (std::max (built.prepared.kernel.inputs(), built.prepared.kernel.outputs()) > 2), layout (built.layout),
      paths (pathEnergies (built.prepared.kernel, layout)), routing (built.prepared.plan.wiring.name),
      sourceRate (uncut.rate), gainDb (built.prepared.found.gainDb),
      latencySeconds (static_cast<double> (built.prepared.kernel.timeZero()) / built.layout.rate)
{
    const auto rate = built.layout.rate;
    const auto& settings = built.settings;
    hasFailed = built.isSilent;

    if (hasFailed)
        return;

    auto ir = built.prepared.toIr();
    const auto first = ir.extentAbove (0).first;

    for (auto& taps : ir.channels)
    {
        taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (first));
        magnitudes.push_back (magnitudeCurve (taps, rate, hertz.low, hertz.high, magnitudePoints));
    }

    if (const auto& wiring = built.prepared.plan.wiring; isWide)
        magnitudes = highestMeanAndLowest (magnitudesOfOutputs (magnitudes, wiring));
    else if (wiring.kind == Wiring::Kind::listed || wiring.outputs == 1)
        magnitudes = magnitudesOfOutputs (magnitudes, wiring);

    seconds = static_cast<double> (ir.frames()) / rate;
    const auto delay = (static_cast<double> (first) - static_cast<double> (built.smoothingLatency)) / rate;

    if (! hasIr)
    {
        isMaskAlone = ! settings.radius.isSet();
        kernel = { delay, delay + seconds - 1 / rate, { thinned (ir.channels.front(), std::max (ir.peak(), 1e-300)) } };
        return;
    }

    // Behind an extended tail, it is the noise floor that is worth showing.
    const auto showsFile = settings.extendTail && ! built.sources.second && built.sources.first->traits.isRecording;
    const auto file = showsFile ? built.sources.first->build (built.prepared.plan.first, sourceRate) : nullptr;
    const auto pace = sourceRate / stretch, cutAt = static_cast<double> (cutExtent (uncut, settings).first);
    uncutEnd = static_cast<double> (uncut.frames()) / pace;
    source = traceOf (file ? *file : uncut, 0, pace, 0, HUGE_VAL, envelopePoints);
    sourceOffset = cutAt / pace - stretch * settings.start.value;
    kernelZero = cutAt / pace - settings.predelay.value;
    kernel = traceOf (ir, kernelZero + delay, rate, 0, HUGE_VAL,
                      static_cast<std::size_t> (std::clamp (seconds / uncutEnd, 0.1, 1.0) * envelopePoints));

    cut (uncut, settings);
    directPeak = (cutAt + Parts (uncut, settings.earlyTime).peak) / pace;
    head = { directPeak - 0.4 * settings.earlyTime.value, directPeak + 2.5 * settings.earlyTime.value };
    sourceHead = traceOf (uncut, cutAt / pace, pace, head.low * pace - cutAt, head.high * pace - cutAt, envelopePoints);
    kernelHead = traceOf (ir, kernel.from, rate, (head.low - kernel.from) * rate, (head.high - kernel.from) * rate,
                          envelopePoints);

    for (auto* trace : { &source, &kernel, &sourceHead, &kernelHead })
        if (isWide || trace->channels.size() > 4
            || (built.prepared.plan.wiring.kind == Wiring::Kind::listed && trace->channels.size() % 2 != 0))
            mergeChannels (*trace);

    rt60 = settings.reverse ? std::nullopt : DecayCurve (MeasurableIr (ir).ir).reverberationTime();
    filterShape = filterCurve (settings, sourceRate, rate);
}

void PlotData::measureBands (const BuiltKernel& built)
{
    bands.clear();

    if (! hasIr)
        return;

    auto ir = built.prepared.toIr();

    if (built.settings.reverse && ! built.settings.minPhase)
        ir.reverse();

    bands = measureOctaves (MeasurableIr (ir).ir);
}
} // namespace faltung
