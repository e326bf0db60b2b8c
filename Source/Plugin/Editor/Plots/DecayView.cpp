#include "Plugin/Editor/Plots/DecayView.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
std::optional<double> timeOf (const BandAcoustics& band)
{
    return band.t30 ? band.t30 : band.t20;
}
} // namespace

DecayView::DecayView (Processor& owner) : PlotView (owner)
{
    across = PlotData::hertz;
    up = { 0.09, 4.5, true };
    setTitle ("Decay by octave");
    setComponentID ("bands");
    setTooltip ("The time in which each octave dies away by 60 dB. Drag a dot up or down for a longer or shorter "
                "decay beyond it, and sideways to move its crossover; double-click one to undo that.");
}

double DecayView::meanSeconds (double lowHz, double highHz) const
{
    double sum = 0, count = 0;

    for (const auto& band : plotData->bands.octaves)
    {
        if (const auto time = timeOf (band); time && band.hertz >= lowHz && band.hertz <= highHz)
        {
            sum += std::log (*time);
            ++count;
        }
    }

    return count > 0 ? std::exp (sum / count) : plotData->rt60.value_or (1);
}

void DecayView::fitScales()
{
    const auto middle = meanSeconds (value (Param::lowCrossover), value (Param::highCrossover));
    up = { 0.09 * middle, 5 * middle, true };
}

// Until the octaves have been measured again, a dot moves by what has been asked since.
std::vector<PlotView::Handle> DecayView::handles() const
{
    const auto low = value (Param::lowCrossover), high = value (Param::highCrossover);
    const auto lowSeconds = meanSeconds (0, low / 1.4) * value (Param::decayLow) / plotData->bands.lowPercent;
    const auto highSeconds =
        meanSeconds (high * 1.4, HUGE_VAL) * value (Param::decayHigh) / plotData->bands.highPercent;

    return { dot (Param::lowCrossover, Param::decayLow, { xOf (low), yOf (lowSeconds) }, "Lows"),
             dot (Param::highCrossover, Param::decayHigh, { xOf (high), yOf (highSeconds) }, "Highs") };
}

void DecayView::move (const Handle& handle, juce::Point<float> anchor, Patch& moved) const
{
    for (const auto param : handle.params())
        moved.parameters.setValue (
            param, param == handle.sideways
                       ? acrossAt (anchor.x)
                       : std::round (moved.parameters.value (param) * upAt (anchor.y) / upAt (handle.anchor.y)));
}

void DecayView::paintOctaves (juce::Graphics& g) const
{
    const auto area = plotArea();
    g.setGradientFill (
        juce::ColourGradient::vertical (palette::left.withAlpha (0.6F), palette::left.withAlpha (0.15F), area));
    auto hasAny = false;

    for (const auto& band : plotData->bands.octaves)
    {
        if (const auto time = timeOf (band); time && *time > up.low)
            g.fillRect (juce::Rectangle<float>::leftTopRightBottom (xOf (band.hertz / 1.3), yOf (*time),
                                                                    std::min (xOf (band.hertz * 1.3), area.getRight()),
                                                                    area.getBottom()));

        hasAny = hasAny || timeOf (band);
    }

    g.setColour (palette::quiet);

    if (! hasAny && ! plotData->bands.octaves.empty())
        g.drawText ("Too short or too noisy to measure", area.withTrimmedTop (area.getHeight() / 2),
                    juce::Justification::centred);
}

void DecayView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "RT60 by octave (s)");
    paintFrequencies (g);

    for (const auto tick : up.ticks (6))
        paintRow (g, yOf (tick), toJuce (up.label (tick)));

    if (! plotData || ! plotData->hasIr)
        return;

    if (! isSilent)
        paintOctaves (g);

    paintHandles (g, {});
}
} // namespace faltung
