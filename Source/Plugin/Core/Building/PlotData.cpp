#include "Plugin/Core/Building/PlotData.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Measuring/MeasurableIr.h"
#include "Kernels/Shaping/Cut.h"
#include "Kernels/Shaping/Normalize.h"
#include "Kernels/Shaping/Parts.h"

#include <algorithm>
#include <map>
#include <utility>

namespace faltung
{
namespace
{
constexpr std::size_t envelopePoints = 16384, magnitudePoints = 200;

/** `start` is the time of frame 0. If it `merges`, there is one channel, with the highest of all. */
PlotData::Trace traceOf (const ImpulseResponse& ir, double start, double framesASecond, bool merges)
{
    const auto peak = std::max (ir.peak(), 1e-300);
    PlotData::Trace trace { start, start + static_cast<double> (ir.frames()) / framesASecond };

    for (const auto& taps : ir.channels)
    {
        checkpoint();
        const auto curve = envelopeCurve (taps, envelopePoints);
        auto& levels =
            merges && ! trace.channels.empty() ? trace.channels.front() : trace.channels.emplace_back (curve.size());
        std::transform (curve.begin(), curve.end(), levels.begin(), levels.begin(),
                        [peak] (double own, double other) { return std::max (own / peak, other); });
    }

    return trace;
}

PlotData::Curve curveOf (const Taps& taps, double rate)
{
    return magnitudeCurve (taps, rate, PlotData::hertz.low, PlotData::hertz.high, magnitudePoints);
}

PlotData::Curve raisedBy (PlotData::Curve curve, double gainDb)
{
    for (auto& level : curve)
        level += gainDb;

    return curve;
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

std::vector<double> pathEnergies (const BuiltKernel& built)
{
    const auto& kernel = built.prepared.kernel;
    const auto& layout = built.layout;
    const auto wet = layout.wetMatrix (kernel.outputs());
    std::vector<double> energies (kernel.inputs() * layout.output.channels);

    for (const auto& link : wet.entries)
    {
        for (std::size_t input = 0; input < kernel.inputs(); ++input)
            energies[input * layout.output.channels + link.to] +=
                link.gain * link.gain * built.energyOf (input, link.from);
    }

    const auto most = std::max (*std::max_element (energies.begin(), energies.end()), 1e-300);

    for (auto& energy : energies)
        energy /= most;

    return energies;
}

/** The mean magnitude response of the channels that are not silent. */
PlotData::Curve meanCurveOf (const ImpulseResponse& ir)
{
    std::vector<PlotData::Curve> curves;

    for (const auto& taps : ir.channels)
        if (curves.empty() || largestTap (taps) > 0)
            curves.push_back (curveOf (taps, ir.rate));

    return highestMeanAndLowest (curves)[1];
}

/** The magnitude response of the filters and the Gaussian alone. They are not resampled, since the ringing that a
   single tap has no room for would bend the curve.
*/
PlotData::Curve filterCurve (const Settings& settings, double rate)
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

    const auto tap = fileSource ({ { { 1.0 } }, rate, "the filters", true });
    return curveOf (makeKernel (filters, { tap }, rate, 1).kernel.path (0, 0), rate);
}
} // namespace

double PlotData::Trace::levelBetween (std::size_t channel, double early, double late) const
{
    const auto& levels = channels[channel];
    const auto last = static_cast<double> (levels.size() - 1);
    const auto at = [&] (double time)
    {
        return levels.begin()
               + static_cast<std::ptrdiff_t> (std::clamp ((time - from) / (to - from) * (last + 1), 0.0, last));
    };

    return late < from || early > to ? -HUGE_VAL : toDecibels (*std::max_element (at (early), at (late) + 1));
}

double PlotData::Trace::endAbove (double levelDb) const
{
    double end = 0;

    for (const auto& levels : channels)
    {
        const auto last =
            std::find_if (levels.rbegin(), levels.rend(),
                          [floor = std::pow (10.0, levelDb / 20)] (double level) { return level > floor; });
        end = std::max (end, static_cast<double> (levels.rend() - last) / static_cast<double> (levels.size()));
    }

    return std::lerp (from, to, end);
}

PlotData::PlotData (const BuiltKernel& built, KernelMaker& maker)
    : hasIr (built.sources.first && ! built.isSilent), hasFailed (built.isSilent),
      stretch (built.settings.stretch.ratio()),
      isWide (std::max (built.prepared.kernel.inputs(), built.prepared.kernel.outputs()) > 2), layout (built.layout),
      paths (pathEnergies (built)), routing (built.prepared.plan.wiring.name),
      isRoutingPlain (! layout.isWide()
                      && (! hasIr
                          || ! (built.sources.first->format.filterSet || built.sources.first->format.isBFormat()
                                || namesFormat (built.settings.routing)))),
      lineUp (built.prepared.found.lineUp),
      latencySeconds (static_cast<double> (built.prepared.kernel.timeZero()) / layout.rate)
{
    if (hasFailed)
        return;

    auto ir = built.toIr();
    const auto first = ir.extentAbove (0).first;

    for (auto& taps : ir.channels)
    {
        taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (first));
        magnitudes.push_back (curveOf (taps, layout.rate));
    }

    if (const auto& wiring = built.prepared.plan.wiring; isWide)
        magnitudes = highestMeanAndLowest (built.isWhole() ? magnitudesOfOutputs (magnitudes, wiring) : magnitudes);
    else if (built.isWhole() && (wiring.kind == Wiring::Kind::listed || wiring.outputs == 1))
        magnitudes = magnitudesOfOutputs (magnitudes, wiring);

    seconds = static_cast<double> (ir.frames()) / layout.rate;

    if (! hasIr)
        return;

    traceEnvelopes (built, ir,
                    (static_cast<double> (first) - static_cast<double> (built.smoothingLatency)) / layout.rate,
                    maker.stateAfter ("blend", built).ir);
    measureTone (built, maker);
    rt60 = built.settings.reverse ? std::nullopt : DecayCurve (MeasurableIr (ir).ir).reverberationTime();
}

void PlotData::traceEnvelopes (const BuiltKernel& built, const ImpulseResponse& played, double delay,
                               ImpulseResponse uncut)
{
    const auto& settings = built.settings;
    const auto& plan = built.prepared.plan;
    const auto isRecording = built.sources.first->traits.isRecording;
    const auto merges = isWide || played.channels.size() > 4
                        || (plan.wiring.kind == Wiring::Kind::listed && played.channels.size() % 2 != 0);

    // Behind an extended tail, it is the noise floor that is worth showing.
    const auto file = settings.extendTail && ! built.sources.second && isRecording
                          ? std::optional (built.sources.first->build (plan.first, uncut.rate))
                          : std::nullopt;
    const auto pace = uncut.rate / stretch;
    uncutEnd = static_cast<double> (uncut.frames()) / pace;
    source = traceOf (file ? *file : uncut, 0, pace, merges);
    cutStart = static_cast<double> (cutExtent (uncut, settings).first) / pace;
    sourceOffset = cutStart - stretch * settings.start.value;
    kernel = traceOf (played, cutStart - settings.predelay.value + delay, layout.rate, merges);
    kernelZero =
        cutStart - settings.predelay.value + static_cast<double> (built.prepared.found.alignedFrames) / layout.rate;
    kernelPeakDb = toDecibels (played.peak() * layout.rate / (uncut.peak() * uncut.rate)) - built.prepared.found.gainDb;

    if (const auto measured = isRecording ? measureReverberation (uncut, false) : Reverberation {};
        measured.seconds > 0)
        fileRt60 = measured.seconds;

    cut (uncut, settings);
    directPeak = cutStart + Parts (uncut, settings.earlyTime).peak / pace;
    leadInSeconds = isRecording && keepsLeadIn (settings) ? static_cast<double> (Landmarks (uncut).arrival) / pace : 0;
}

void PlotData::measureTone (const BuiltKernel& built, KernelMaker& maker)
{
    const auto& settings = built.settings;
    auto unfiltered = maker.stateAfter ("flatten", built).ir;
    auto gainDb = built.prepared.found.gainDb;
    filterShape = filterCurve (settings, unfiltered.rate);

    if (Warnings ignored; ! filterShape.empty() && gainDb != 0)
    {
        const auto unfilteredDb = normalize (unfiltered, settings.normalize, layout.rate / 2,
                                             built.prepared.plan.wiring.differentOutputs(), ignored);
        makeUpDb = std::exchange (gainDb, unfilteredDb) - unfilteredDb;
        filterShape = raisedBy (filterShape, makeUpDb);
    }

    if (! built.sources.second || settings.series || isWide || ! isShort (unfiltered))
        return;

    const auto both = maker.stateAfter ("second", built);
    slots = { raisedBy (meanCurveOf (both.ir), gainDb + toDecibels (1 - settings.blend.ratio())),
              raisedBy (meanCurveOf (both.second), gainDb + toDecibels (settings.blend.ratio())) };

    for (auto& slot : slots)
        std::transform (filterShape.begin(), filterShape.end(), slot.begin(), slot.begin(), std::plus());
}

void PlotData::measureBands (const BuiltKernel& built)
{
    bands = { {}, built.settings.decayLow.value, built.settings.decayHigh.value };

    if (! hasIr)
        return;

    auto ir = built.toIr();

    if (built.settings.reverse && ! built.settings.minPhase)
        ir.reverse();

    bands.octaves = measureOctaves (MeasurableIr (ir).ir);
}
} // namespace faltung
