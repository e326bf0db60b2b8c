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
    setTooltip (
        "The time in which each octave of the kernel dies away by 60 dB. Drag a dot up or down for a longer or shorter "
        "decay beyond it, and sideways to move its crossover; double-click one to undo that.");
}

void DecayView::fitScales()
{
    const auto center = std::sqrt (parameters.value (Param::lowCrossover) * parameters.value (Param::highCrossover));
    auto distance = HUGE_VAL;
    middleSeconds = plotData->rt60.value_or (1);

    for (const auto& band : plotData->bands)
    {
        if (const auto away = std::abs (std::log (band.hertz / center)); timeOf (band) && away < distance)
        {
            distance = away;
            middleSeconds = *timeOf (band);
        }
    }

    up = { 0.09 * middleSeconds, 4.5 * middleSeconds, true };
}

float DecayView::yOfRatio (Param param) const
{
    return yOf (middleSeconds * parameters.value (param) / 100);
}

std::vector<PlotView::Handle> DecayView::handles() const
{
    return { dot (Param::lowCrossover, Param::decayLow,
                  { xOf (parameters.value (Param::lowCrossover)), yOfRatio (Param::decayLow) }),
             dot (Param::highCrossover, Param::decayHigh,
                  { xOf (parameters.value (Param::highCrossover)), yOfRatio (Param::decayHigh) }) };
}

double DecayView::valueFor (Param param, juce::Point<float> anchor) const
{
    return specOf (param).unit == Unit::hertz ? acrossAt (anchor.x)
                                              : std::round (100 * upAt (anchor.y) / middleSeconds);
}

void DecayView::paintOctaves (juce::Graphics& g) const
{
    const auto area = plotArea();
    g.setGradientFill (juce::ColourGradient::vertical (palette::left, palette::left.withAlpha (0.2F), area));
    auto hasAny = false;

    for (const auto& band : plotData->bands)
    {
        if (const auto time = timeOf (band); time && *time > up.low)
            g.fillRect (juce::Rectangle<float>::leftTopRightBottom (xOf (band.hertz / 1.3), yOf (*time),
                                                                    xOf (band.hertz * 1.3), area.getBottom()));

        hasAny = hasAny || timeOf (band);
    }

    g.setColour (palette::quiet);

    if (! hasAny && ! plotData->bands.empty())
        g.drawText ("Too short or too noisy to measure", area.withTrimmedTop (area.getHeight() / 2),
                    juce::Justification::centred);
}

void DecayView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "Decay (s)");
    paintFrequencies (g);

    for (const auto tick : up.ticks (6))
        paintRow (g, yOf (tick), toJuce (up.label (tick)));

    if (! plotData || ! plotData->hasIr)
        return;

    if (! isSilent)
        paintOctaves (g);

    const auto low = xOf (parameters.value (Param::lowCrossover)), high = xOf (parameters.value (Param::highCrossover));
    juce::Path steps;
    steps.startNewSubPath (plotArea().getX(), yOfRatio (Param::decayLow));
    steps.lineTo (low, yOfRatio (Param::decayLow));
    steps.lineTo (low, yOf (middleSeconds));
    steps.lineTo (high, yOf (middleSeconds));
    steps.lineTo (high, yOfRatio (Param::decayHigh));
    steps.lineTo (plotArea().getRight(), yOfRatio (Param::decayHigh));
    g.setColour (palette::accent.withAlpha (0.8F));
    g.strokePath (steps, juce::PathStrokeType (1.4F));
    paintHandles (g, { { "Octaves", palette::left }, { "Bands", palette::accent } });
}
} // namespace faltung
