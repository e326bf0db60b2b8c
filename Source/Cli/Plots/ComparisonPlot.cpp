#include "Cli/Plots/ComparisonPlot.h"

#include "Cli/Plots/Svg.h"
#include "Kernels/Measuring/Level.h"

#include <algorithm>
#include <numeric>

namespace faltung
{
namespace
{
using namespace svg;
using Traces = std::vector<KernelTrace>;
constexpr double lowHz = 10;

/** An IR's magnitudes are averaged over about a quarter of an octave, or their curves would hide each other. */
constexpr std::size_t timePoints = 200, maskPoints = 800, irFrequencies = 90, maskFrequencies = 300;

/** The RMS of equal stretches, in decibels. */
std::vector<double> levelsOf (const ImpulseResponse& ir)
{
    const auto energy = energyOver (ir, { 0, ir.frames() }, 1);
    const auto count = std::min (timePoints, energy.size());
    std::vector<double> levels;

    for (std::size_t i = 0; i < count; ++i)
    {
        const auto first = i * energy.size() / count, last = (i + 1) * energy.size() / count;
        levels.push_back (toDecibels (std::reduce (energy.data() + first, energy.data() + last)
                                      / static_cast<double> ((last - first) * ir.channels.size()))
                          / 2);
    }

    return levels;
}

/** Up to `count` values, evenly from the first of `size` to the last. */
std::vector<double> sampled (std::size_t size, std::size_t count, const std::function<double (std::size_t)>& valueAt)
{
    std::vector<double> values;

    for (count = std::min (count, size); values.size() < count;)
        values.push_back (valueAt (values.size() * (size - 1) / std::max<std::size_t> (count - 1, 1)));

    return values;
}

std::vector<double> joined (const Traces& traces, std::vector<double> KernelTrace::*curve)
{
    std::vector<double> all;

    for (const auto& trace : traces)
        std::copy_if ((trace.*curve).begin(), (trace.*curve).end(), std::back_inserter (all),
                      [] (double value) { return std::isfinite (value); });

    return all;
}

double highestOf (const std::vector<double>& values)
{
    return values.empty() ? 0 : *std::max_element (values.begin(), values.end());
}

/** A scale that shows `rangeDb` of even the faintest curve. */
Scale scaleForAll (const Traces& traces, std::vector<double> KernelTrace::*curve, double rangeDb)
{
    const auto top = highestOf (joined (traces, curve));
    auto faintest = top;

    for (const auto& trace : traces)
        faintest = std::clamp (highestOf (trace.*curve), top - 100, faintest);

    return Scale::decibelsBelow (top, rangeDb + 10 * std::floor ((top - faintest) / 10));
}

double mostOf (const Traces& traces, double KernelTrace::*value, double sign = 1)
{
    return sign
           * std::accumulate (traces.begin(), traces.end(), -HUGE_VAL,
                              [&] (double most, const KernelTrace& trace)
                              { return std::max (most, sign * trace.*value); });
}

/** The title has what all the names share: a file, or a folder. */
Page pageFor (const Traces& traces, bool areMasks)
{
    auto shared = traces.front().name.file;
    const auto isOneFile =
        std::all_of (traces.begin(), traces.end(), [&] (const auto& trace) { return trace.name.file == shared; });

    for (const auto& trace : traces)
        while (! isOneFile && ! shared.empty()
               && ! (trace.name.file.starts_with (shared) && shared.find_last_of ("/\\") == shared.size() - 1))
            shared.pop_back();

    const auto count = counted (traces.size(), areMasks ? "mask" : "impulse response");
    Page page (shared.empty() ? count : shared, shared.empty() ? "" : count);
    std::vector<std::pair<std::string, std::string>> legend;

    for (const auto& trace : traces)
    {
        auto name = trace.name;
        name.file.erase (0, isOneFile && name.label.empty() ? 0 : shared.size());
        legend.emplace_back (name.whole(), colorOf (legend.size(), traces.size()));
    }

    page.addLegend (legend);
    return page;
}

void drawDecays (Page& page, const Traces& traces)
{
    const TimeAxis time (0, std::max (mostOf (traces, &KernelTrace::decaySeconds), 1e-4), "Time after the onset");
    const Panel curves (page, "Decay curve", time.scale, time.name, { -80, 3 }, "Energy left (dB)");

    for (std::size_t i = 0; i < traces.size(); ++i)
        curves.draw (traces[i].decay, colorOf (i, traces.size()), 0, traces[i].decaySeconds * time.perSecond);

    const auto longest = highestOf (joined (traces, &KernelTrace::octaveTimes));

    if (longest == 0)
        return;

    const Panel times (page, "Reverberation time by octave", { 44, 22600, true }, "Frequency (Hz)",
                       { 0, 1.1 * longest }, "T30, or else T20 (s)");

    for (std::size_t i = 0; i < traces.size(); ++i)
    {
        times.drawPoints (traces[i].octaves, traces[i].octaveTimes, colorOf (i, traces.size()));
        times.drawDots (traces[i].octaves, traces[i].octaveTimes, colorOf (i, traces.size()));
    }
}
} // namespace

KernelTrace::KernelTrace (const Measurement& measurement)
    : name (measurement.name), isMask (measurement.mask),
      firstSeconds (-static_cast<double> (measurement.timeZero) / measurement.ir.rate),
      lastSeconds (firstSeconds + static_cast<double> (measurement.ir.frames() - 1) / measurement.ir.rate),
      decaySeconds (static_cast<double> (measurement.decay.frames()) / measurement.ir.rate),
      highHz (std::max (measurement.ir.rate / 2, 2 * lowHz)), magnitudes (isMask ? maskFrequencies : irFrequencies),
      decay (sampled (measurement.decay.frames(), timePoints,
                      [&] (std::size_t frame) { return measurement.decay.levelDb (frame); }))
{
    const auto& ir = measurement.ir;
    envelope = isMask
                   ? sampled (ir.frames(), maskPoints, [&] (std::size_t frame) { return ir.channels.front()[frame]; })
                   : levelsOf (ir);

    for (const auto& taps : ir.channels)
    {
        const auto own = magnitudeCurve (taps, ir.rate, lowHz, highHz, magnitudes.size());

        for (std::size_t k = 0; k < own.size(); ++k)
            magnitudes[k] += std::pow (10.0, own[k] / 10) / static_cast<double> (ir.channels.size());
    }

    for (auto& magnitude : magnitudes)
        magnitude = toDecibels (magnitude) / 2;

    for (const auto& band : measurement.bands)
    {
        octaves.push_back (band.hertz);
        octaveTimes.push_back (band.t30.value_or (band.t20.value_or (NAN)));
    }
}

std::string plotComparison (const Traces& traces)
{
    const auto areMasks =
        std::all_of (traces.begin(), traces.end(), [] (const KernelTrace& trace) { return trace.isMask; });
    auto page = pageFor (traces, areMasks);
    const auto first = mostOf (traces, &KernelTrace::firstSeconds, -1);
    const TimeAxis time (first, std::max (mostOf (traces, &KernelTrace::lastSeconds), first + 1e-5));
    const auto envelopes = joined (traces, &KernelTrace::envelope);

    const Panel envelope (page, areMasks ? "Weights" : "Envelope", time.scale, time.name,
                          areMasks ? scaleAround (envelopes) : scaleForAll (traces, &KernelTrace::envelope, 80),
                          areMasks ? "Weight" : "RMS level (dB)");
    const Panel magnitude (page, "Magnitude response", { lowHz, mostOf (traces, &KernelTrace::highHz), true },
                           "Frequency (Hz)", scaleForAll (traces, &KernelTrace::magnitudes, areMasks ? 80 : 50),
                           "Gain (dB)");

    for (std::size_t i = 0; i < traces.size(); ++i)
    {
        const auto& trace = traces[i];
        const auto color = colorOf (i, traces.size());
        magnitude.draw (trace.magnitudes, color, lowHz, trace.highHz);

        if (trace.isMask == areMasks)
            envelope.draw (trace.envelope, color, trace.firstSeconds * time.perSecond,
                           trace.lastSeconds * time.perSecond);
    }

    if (! areMasks)
        drawDecays (page, traces);

    return page.finish();
}
} // namespace faltung
