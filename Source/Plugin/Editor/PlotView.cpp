#include "Plugin/Editor/PlotView.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
void PlotView::setPicture (std::shared_ptr<const Picture> next)
{
    if (next == picture || ! next)
        return;

    picture = std::move (next);
    pictureChanged();
    repaint();
}

juce::Rectangle<float> PlotView::plotArea() const
{
    return getLocalBounds().toFloat().withTrimmedLeft (42).withTrimmedRight (16).withTrimmedTop (40).withTrimmedBottom (
        28);
}

float PlotView::xOf (double value) const
{
    return plotArea().getX() + plotArea().getWidth() * static_cast<float> (across.shareOf (value));
}

float PlotView::yOf (double value) const
{
    return plotArea().getBottom()
           - plotArea().getHeight() * static_cast<float> (value > up.low ? std::min (1.0, up.shareOf (value)) : -0.02);
}

void PlotView::paintColumn (juce::Graphics& g, double value, const juce::String& label) const
{
    const auto area = plotArea();
    g.setColour (palette::grid);
    g.fillRect (area.withX (xOf (value) - 0.5F).withWidth (1));
    g.setColour (palette::quiet);
    g.setFont (uiFont (13));
    g.drawText (label,
                juce::Rectangle<float> (70, 16).withCentre (
                    { std::min (xOf (value), area.getRight() - 6), area.getBottom() + 14 }),
                juce::Justification::centred);
}

void PlotView::paintRow (juce::Graphics& g, float y, const juce::String& label) const
{
    const auto area = plotArea();
    g.setColour (palette::grid);
    g.fillRect (area.withY (y - 0.5F).withHeight (1));
    g.setColour (palette::quiet);
    g.setFont (uiFont (13));
    g.drawText (label, juce::Rectangle<float> (0, y - 8, area.getX() - 9, 16), juce::Justification::centredRight);
}

void PlotView::paintLegend (juce::Graphics& g, const std::vector<std::pair<juce::String, juce::Colour>>& entries) const
{
    juce::AttributedString text;
    text.setJustification (juce::Justification::centredRight);

    for (const auto& [word, color] : entries)
        text.append ("   " + word, uiFont (13), color);

    text.draw (g, getLocalBounds().toFloat().withHeight (30).withTrimmedRight (16));
}

void PlotView::fillTo (juce::Graphics& g, juce::Path path, float y)
{
    const auto bounds = path.getBounds();
    path.lineTo (bounds.getRight(), y);
    path.lineTo (bounds.getX(), y);
    path.closeSubPath();
    g.fillPath (path);
}
} // namespace faltung
