#include "Plugin/Editor/Plots/MagnitudeView.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
MagnitudeView::MagnitudeView (Processor& owner) : PlotView (owner)
{
    across = PlotData::hertz;
    up = { -36, 24 };
    setTitle ("Magnitude response");
    setComponentID ("tone");
    setTooltip ("The gain of the kernel by frequency. The amber line is what the filters and the Gaussian add to it. "
                "Its dots are "
                "Low cut, Bass, Mid, Treble and High cut: drag them, or double-click one to undo that.");
}

void MagnitudeView::fitScales()
{
    auto highest = -200.0;

    for (const auto& levels : plotData->magnitudes)
        highest = std::max (highest, *std::max_element (levels.begin(), levels.end()));

    // The scale stays where it is for any kernel of a usual level.
    const auto top = highest > 24 || (highest < -18 && highest > -200) ? 12 * std::ceil (highest / 12) + 12 : 24;
    up = { top - 60, top };
}

std::vector<PlotView::Handle> MagnitudeView::handles() const
{
    const auto at = [this] (double hertz, double gainDb)
    { return juce::Point (xOf (std::clamp (hertz, across.low, across.high)), yOf (filterZero() + gainDb)); };
    const auto value = [this] (Param param) { return parameters.value (param); };

    // A cut's dot lies below the line, where it hides no other.
    return { dot (Param::midFrequency, Param::mid, at (value (Param::midFrequency), value (Param::mid))),
             dot ({}, Param::bass, at (70, value (Param::bass))),
             dot ({}, Param::treble, at (10000, value (Param::treble))),
             dot (Param::lowCut, {}, at (value (Param::lowCut), -6)),
             dot (Param::highCut, {}, at (value (Param::highCut), -6)) };
}

double MagnitudeView::valueFor (Param param, juce::Point<float> anchor) const
{
    if (specOf (param).unit == Unit::decibels)
        return std::round (10 * (upAt (anchor.y) - filterZero())) / 10;

    return anchor.x <= plotArea().getX() ? 0 : acrossAt (anchor.x);
}

void MagnitudeView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "Tone (dB)");
    const auto area = plotArea();
    paintFrequencies (g);

    for (int row = 0; row <= 5; ++row)
        paintRow (g, area.getY() + area.getHeight() * static_cast<float> (row) / 5,
                  juce::String (juce::roundToInt (up.high) - 12 * row));

    if (! plotData)
        return;

    g.saveState();
    g.reduceClipRegion (area.toNearestInt());
    const auto toY = [this] (double level) { return yOf (level); };

    // Of a wide kernel the mean is drawn, on the band from its quietest output to its loudest.
    if (plotData->isWide && ! isSilent)
    {
        auto band = curve (plotData->magnitudes[0], area.getX(), area.getRight(), toY);
        const auto& lowest = plotData->magnitudes[2];

        for (auto i = lowest.size(); i-- > 0;)
            band.lineTo (area.getX()
                             + area.getWidth() * static_cast<float> (i) / static_cast<float> (lowest.size() - 1),
                         yOf (lowest[i]));

        band.closeSubPath();
        g.setColour (palette::right.withAlpha (0.35F));
        g.fillPath (band);
    }

    for (auto c = isSilent ? 0 : plotData->magnitudes.size(); c-- > 0;)
    {
        if (plotData->isWide && c != 1)
            continue;

        const auto color = c % 2 == 0 || plotData->isWide ? palette::left : palette::right;
        const auto line = curve (plotData->magnitudes[c], area.getX(), area.getRight(), toY);
        g.setGradientFill (juce::ColourGradient::vertical (color.withAlpha (0.2F), color.withAlpha (0.0F), area));
        fillTo (g, line, area.getBottom());
        g.setColour (color);
        g.strokePath (line, juce::PathStrokeType (1.3F, juce::PathStrokeType::curved));
    }

    if (! plotData->filterShape.empty())
    {
        g.setColour (palette::accent);
        g.strokePath (curve (plotData->filterShape, area.getX(), area.getRight(),
                             [this] (double level) { return yOf (filterZero() + level); }),
                      juce::PathStrokeType (1.8F));
    }

    g.restoreState();

    if (plotData->isWide)
        paintHandles (g, { { "Range", palette::right }, { "Filters", palette::accent } });
    else
        paintHandles (g, { { "Filters", palette::accent } });
}
} // namespace faltung
