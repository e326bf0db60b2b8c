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
    setTooltip ("The gain of the wet signal by frequency. The amber line is what the filters do to it, with the gain "
                "that keeps it as loud. Drag a dot, or double-click it to undo that.");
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
    {
        return juce::Point (xOf (std::clamp (hertz, across.low, across.high)),
                            yOf (filterOffset() + plotData->makeUpDb + gainDb));
    };

    // A cut's dot lies below the line, where it hides no other.
    return { dot (Param::midFrequency, Param::mid, at (value (Param::midFrequency), value (Param::mid)), "Mid"),
             dot ({}, Param::bass, at (70, value (Param::bass)), "Bass"),
             dot ({}, Param::treble, at (10000, value (Param::treble)), "Treble"),
             dot (Param::lowCut, {}, at (value (Param::lowCut), -6), "Low cut", 16),
             dot (Param::highCut, {}, at (value (Param::highCut), -6), "High cut", 16) };
}

void MagnitudeView::move (const Handle& handle, juce::Point<float> anchor, Patch& moved) const
{
    auto& parameters = moved.parameters;

    if (const auto gain = handle.upward)
        parameters.setValue (
            *gain, std::round (10 * (parameters.value (*gain) + upAt (anchor.y) - upAt (handle.anchor.y))) / 10);

    // A cut is off at its own end of the axis.
    if (const auto frequency = handle.sideways)
        parameters.setValue (*frequency, anchor.x <= plotArea().getX()
                                             ? 0
                                             : (anchor.x >= plotArea().getRight() ? HUGE_VAL : acrossAt (anchor.x)));
}

juce::Path MagnitudeView::lineOf (const PlotData::Curve& levels, double offsetDb) const
{
    return curve (levels, plotArea().getX(), plotArea().getRight(),
                  [&] (double level) { return yOf (level + offsetDb); });
}

void MagnitudeView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "Tone (dB)");
    const auto area = plotArea();
    paintFrequencies (g);

    for (int row = 0; row <= 5; ++row)
        paintRow (g, area.getY() + area.getHeight() * static_cast<float> (row) / 5,
                  juce::String (juce::roundToInt (up.high) - 12 * row));

    if (! hasContents())
        return;

    if (! isSilent)
        paintCurves (g);

    const std::pair filters (juce::String ("Filters"), palette::accent);

    if (plotData->isWide)
        paintHandles (g, { { "Range", palette::right }, filters });
    else if (! plotData->slots.empty())
        paintHandles (g,
                      { { "First", palette::left }, { "Second", palette::right }, { "Sum", palette::text }, filters });
    else
        paintHandles (g, { filters });
}

void MagnitudeView::paintCurves (juce::Graphics& g) const
{
    const auto area = plotArea();
    const juce::Graphics::ScopedSaveState saved (g);
    g.reduceClipRegion (area.toNearestInt());

    const auto stroke = [&] (const juce::Path& line, juce::Colour color, float thickness)
    {
        g.setColour (color);
        g.strokePath (line, juce::PathStrokeType (thickness, juce::PathStrokeType::curved));
    };

    // Of a wide kernel the mean is drawn, on the band from its quietest output to its loudest.
    if (plotData->isWide)
    {
        auto band = lineOf (plotData->magnitudes[0]);
        const auto& lowest = plotData->magnitudes[2];

        for (auto i = lowest.size(); i-- > 0;)
            band.lineTo (area.getX()
                             + area.getWidth() * static_cast<float> (i) / static_cast<float> (lowest.size() - 1),
                         yOf (lowest[i]));

        band.closeSubPath();
        g.setColour (palette::right.withAlpha (0.35F));
        g.fillPath (band);
    }

    for (std::size_t slot = 0; slot < plotData->slots.size(); ++slot)
        stroke (lineOf (plotData->slots[slot]), slot == 0 ? palette::left : palette::right, 1.2F);

    for (auto c = plotData->magnitudes.size(); c-- > 0;)
    {
        if (plotData->isWide && c != 1)
            continue;

        const auto color = ! plotData->slots.empty()
                               ? palette::text
                               : (c % 2 == 0 || plotData->isWide ? palette::left : palette::right);
        const auto line = lineOf (plotData->magnitudes[c]);
        g.setGradientFill (juce::ColourGradient::vertical (color.withAlpha (0.16F), color.withAlpha (0.0F), area));
        fillTo (g, line, area.getBottom());
        stroke (line, color, 1.5F);
    }

    if (! plotData->filterShape.empty())
        stroke (lineOf (plotData->filterShape, filterOffset()), palette::accent, 1.8F);
}
} // namespace faltung
