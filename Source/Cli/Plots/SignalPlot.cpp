#include "Cli/Plots/SignalPlot.h"

#include "Cli/Plots/Svg.h"
#include "Files/AudioPieces.h"
#include "Files/System/Paths.h"
#include "Settings/Quantity.h"

#include <algorithm>

namespace faltung
{
namespace
{
using namespace svg;

/** Of more outputs, only the first and the last have a spectrogram. */
constexpr std::size_t mostSpectrograms = 4;

struct Signal
{
    std::string name, color;
    std::vector<double> lowest, highest, spectrum;
    std::vector<std::vector<double>> spectrogram;
    double seconds, lowHz, highHz;
    bool hasEachFrame;
};

Overview overviewOf (const std::string& file)
{
    AudioPieces audio { InputFile (file) };
    Overview overview (audio.piece.rate, audio.countFrames());

    while (audio.next())
        overview.add (audio.piece);

    overview.finish();
    return overview;
}

Signal signalOf (std::string name, std::string color, const Overview& overview)
{
    return { std::move (name),     std::move (color),  overview.lowest, overview.highest,  overview.spectrum,
             overview.spectrogram, overview.seconds(), overview.lowHz,  overview.rate / 2, overview.hasEachFrame() };
}

/** The extremes of a few neighbors, so that an outline is a line and not a blur. */
std::vector<double> outlineOf (const std::vector<double>& values, double sign)
{
    constexpr std::size_t group = 8;
    std::vector<double> outline ((values.size() + group - 1) / group, -HUGE_VAL);

    for (std::size_t i = 0; i < values.size(); ++i)
        outline[i / group] = std::max (outline[i / group], sign * values[i]);

    for (auto& value : outline)
        value *= sign;

    return outline;
}

void drawWaveforms (Page& page, const std::vector<Signal>& signals, const TimeAxis& time)
{
    double peak = 1e-9;

    for (const auto& signal : signals)
        peak = std::max ({ peak, largestTap (signal.lowest), largestTap (signal.highest) });

    const auto hasOutlines = signals.size() > 2 && ! signals.front().hasEachFrame;
    const Panel panel (page, hasOutlines ? "Waveform, and the outlines of the outputs" : "Waveform", time.scale,
                       time.name, { -1.1 * peak, 1.1 * peak }, "Amplitude");

    for (const auto& signal : signals)
    {
        const auto end = signal.seconds * time.perSecond;

        if (signal.hasEachFrame)
        {
            panel.draw (signal.highest, signal.color, 0, end);
        }
        else if (hasOutlines && &signal != signals.data())
        {
            panel.draw (outlineOf (signal.highest, 1), signal.color, 0, end);
            panel.draw (outlineOf (signal.lowest, -1), signal.color, 0, end);
        }
        else
        {
            panel.fill (signal.lowest, signal.highest, signal.color, end);
        }
    }
}

/** All are divided by the input's duration, so that a tail does not lower a curve. */
void drawSpectra (Page& page, std::vector<Signal>& signals)
{
    const auto offset = -10 * std::log10 (std::max (signals.front().seconds, 1e-9));
    auto top = -300.0;

    for (auto& signal : signals)
        for (auto& level : signal.spectrum)
            top = std::max (top, level += offset);

    const Panel panel (page, "Spectrum", { signals.front().lowHz, signals.front().highHz, true }, "Frequency (Hz)",
                       Scale::decibelsBelow (top, 100), "Power in a hertz (dB)");

    for (const auto& signal : signals)
        panel.draw (signal.spectrum, signal.color);
}

void drawSpectrograms (Page& page, std::vector<Signal>& signals, const TimeAxis& time)
{
    auto top = -300.0;

    for (const auto& signal : signals)
        for (const auto& row : signal.spectrogram)
            for (const auto level : row)
                top = std::max (top, level);

    for (std::size_t i = 0; i < signals.size(); ++i)
    {
        if (signals.size() > mostSpectrograms + 1 && i > 1 && i + 1 < signals.size())
            continue;

        auto& signal = signals[i];

        for (auto& row : signal.spectrogram)
            for (auto& level : row)
                level -= top;

        Panel (page, "Spectrogram: " + escaped (signal.name, 36), time.scale, time.name,
               { signal.lowHz, signal.highHz, true }, "Frequency (Hz)")
            .shade (fmt::format ("spectrogram-{}", i), signal.spectrogram, 90, signal.seconds * time.perSecond);
    }
}
} // namespace

SignalPlot::SignalPlot (const std::string& inputFile) : name (inputFile), input (overviewOf (inputFile)) {}

std::string SignalPlot::drawWith (const std::vector<std::pair<std::string, std::string>>& outputs) const
{
    std::vector signals { signalOf ("Input", std::string (gray), input) };

    for (const auto& [file, label] : outputs)
        signals.push_back (signalOf (label.empty() ? toUtf8 (toPath (file).filename()) : label,
                                     colorOf (signals.size() - 1, outputs.size()), overviewOf (file)));

    std::vector<std::pair<std::string, std::string>> legend;
    auto seconds = 1 / input.rate;

    for (const auto& signal : signals)
    {
        legend.emplace_back (signal.name, signal.color);
        seconds = std::max (seconds, signal.seconds);
    }

    Page page (name, fmt::format ("{} at {} Hz, before and after", describeSeconds (input.seconds()), input.rate));
    page.addLegend (legend);
    const TimeAxis time (0, seconds);
    drawWaveforms (page, signals, time);
    drawSpectra (page, signals);
    drawSpectrograms (page, signals, time);
    return page.finish();
}
} // namespace faltung
