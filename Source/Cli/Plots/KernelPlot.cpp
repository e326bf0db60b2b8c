#include "Cli/Plots/KernelPlot.h"

#include "Base/Messages/Diagnostic.h"
#include "Cli/Plots/Svg.h"
#include "Kernels/Measuring/DecayMap.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Shaping/Parts.h"

#include <algorithm>

namespace faltung
{
namespace
{
using namespace svg;
constexpr std::size_t curvePoints = 800;

TimeAxis timeAxis (const ImpulseResponse& ir, double firstFrame, double lastFrame, std::string_view what)
{
    return { firstFrame / ir.rate, std::max (lastFrame, firstFrame + 1) / ir.rate, what };
}

TimeAxis wholeTime (const Measurement& measurement)
{
    const auto zero = static_cast<double> (measurement.timeZero);
    return timeAxis (measurement.ir, -zero, static_cast<double> (measurement.ir.frames() - 1) - zero, "Time");
}

void drawMarks (const Panel& panel, const Measurement& measurement, const Quantity& earlyTime)
{
    const auto time = wholeTime (measurement);
    const auto at = [&] (auto frame)
    { return time.scale.low + static_cast<double> (frame) * time.perSecond / measurement.ir.rate; };
    const auto& decay = measurement.decay;
    const Parts parts (measurement.ir, earlyTime);

    panel.markStretch ("early", "Early part", at (parts.directEnd), at (parts.earlyEnd));
    panel.markColumn ("onset", "Onset", at (decay.onset()));

    if (const auto floor = measurement.noiseFloorDb())
        panel.markLevel ("noise-floor", fmt::format ("Noise floor, {:.0f} dB RMS", *floor),
                         at (decay.onset() + decay.frames()), *floor);
}

/** A kernel so short that its taps can be told apart is drawn tap by tap, with their signs. */
void drawEnvelope (Page& page, const Measurement& measurement, std::size_t channels, const Settings& settings)
{
    const auto& ir = measurement.ir;
    const auto time = wholeTime (measurement);
    const auto peak = ir.peak();

    if (ir.frames() <= 2 * curvePoints || measurement.mask)
    {
        const auto isPositive =
            std::all_of (ir.channels.begin(), ir.channels.end(),
                         [] (const Taps& taps) { return *std::min_element (taps.begin(), taps.end()) >= 0; });
        const Panel panel (page, "Envelope, tap by tap", time.scale, time.name,
                           { (isPositive ? -0.04 : -1.1) * peak, 1.1 * peak + 1e-300 }, "Amplitude");

        for (std::size_t c = 0; c < channels; ++c)
            panel.draw (ir.channels[c], colors[c]);

        if (settings.hasIr())
            panel.markColumn ("onset", "Onset",
                              time.scale.low
                                  + static_cast<double> (measurement.decay.onset()) * time.perSecond
                                        / measurement.ir.rate);

        return;
    }

    const Panel panel (page, "Envelope", time.scale, time.name, Scale::decibelsBelow (toDecibels (peak), 100),
                       "Level (dB)");

    for (std::size_t c = 0; c < channels; ++c)
    {
        auto curve = envelopeCurve (ir.channels[c], curvePoints);
        std::transform (curve.begin(), curve.end(), curve.begin(), toDecibels);
        panel.draw (curve, colors[c]);
    }

    if (settings.hasIr())
        drawMarks (panel, measurement, settings.earlyTime);
}

void drawMagnitude (Page& page, const ImpulseResponse& ir, std::size_t channels)
{
    const Scale hertz { std::min (10.0, ir.rate / 2000), ir.rate / 2, true };
    std::vector<std::vector<double>> curves;
    double highest = -300;

    for (std::size_t c = 0; c < channels; ++c)
        for (const auto level :
             curves.emplace_back (magnitudeCurve (ir.channels[c], ir.rate, hertz.low, hertz.high, curvePoints / 2)))
            highest = std::max (highest, level);

    const Panel panel (page, "Magnitude response", hertz, "Frequency (Hz)", Scale::decibelsBelow (highest, 80),
                       "Gain (dB)");

    for (std::size_t c = 0; c < channels; ++c)
        panel.draw (curves[c], colors[c]);
}

void drawDecay (Page& page, const Measurement& measurement)
{
    const auto frames = measurement.decay.frames();
    const auto points = std::min (frames, curvePoints);
    const auto time = timeAxis (measurement.ir, 0, static_cast<double> (frames) - 1, "Time after the onset");
    std::vector<double> curve;

    for (std::size_t i = 0; i < points; ++i)
        curve.push_back (measurement.decay.levelDb (i * (frames - 1) / std::max<std::size_t> (points - 1, 1)));

    Panel (page, "Decay curve, all channels", time.scale, time.name, { -80, 3 }, "Energy left (dB)")
        .draw (curve, colors.back());
}

void drawDecayMap (Page& page, const Measurement& measurement, const DecayMap& map)
{
    const auto time = wholeTime (measurement);
    Panel (page, "Decay over frequency and time", time.scale, time.name, { map.lowHz, map.highHz, true },
           "Frequency (Hz)")
        .shade ("decay-map", map.levels, 90, time.scale.high);
}
} // namespace

std::string plotKernel (const Measurement& measurement, const Settings& settings)
{
    const auto& ir = measurement.ir;
    const auto channels = std::min (ir.channels.size(), colors.size());
    const auto rt60 = measurement.decay.reverberationTime();
    const auto map = settings.hasIr() ? std::optional (DecayMap (ir, 160)) : std::nullopt;

    auto facts =
        fmt::format ("{}, {} at {} Hz ({})", counted (ir.channels.size(), "channel"), counted (ir.frames(), "tap"),
                     ir.rate, describeSeconds (static_cast<double> (ir.frames()) / ir.rate));
    facts += rt60 ? ", RT60 " + describeSeconds (*rt60) : "";

    if (const auto& mask = measurement.mask; mask && mask->sigmaFrames && mask->cutoffHz)
        facts += fmt::format (", sigma {}, 3 dB down at {:.5g} Hz", describeSeconds (*mask->sigmaFrames / ir.rate),
                              *mask->cutoffHz);

    facts += channels < ir.channels.size() ? fmt::format ("; only the first {} channels are drawn", channels) : "";
    Page page (measurement.name.whole(), facts);

    for (std::size_t c = 0; c < channels && channels > 1; ++c)
        page.body += label (right - 72 * static_cast<double> (channels - 1 - c), firstTop - 10, "end",
                            fmt::format ("Channel {}", c + 1), fmt::format (" fill=\"{}\"", colors[c]));

    drawEnvelope (page, measurement, channels, settings);
    drawMagnitude (page, ir, channels);

    if (! measurement.mask)
        drawDecay (page, measurement);

    if (map && ! map->levels.empty())
        drawDecayMap (page, measurement, *map);

    return page.finish();
}
} // namespace faltung
