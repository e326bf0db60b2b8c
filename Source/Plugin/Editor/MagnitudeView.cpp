#include "Plugin/Editor/MagnitudeView.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
MagnitudeView::MagnitudeView()
{
    across = Picture::hertz;
    up = { -48, 12 };
    setTitle ("Magnitude response");
    setTooltip ("The gain of the kernel by frequency, in dB and Hz. The amber line is what Low cut, High cut and the "
                "Gaussian add to it.");
}

void MagnitudeView::pictureChanged()
{
    auto highest = -200.0;

    for (const auto& levels : picture->magnitudes)
        highest = std::max (highest, *std::max_element (levels.begin(), levels.end()));

    // The scale stays where it is for any kernel of a usual level.
    const auto top = highest > 15 || (highest < -30 && highest > -200) ? 12 * std::ceil (highest / 12) : 12;
    up = { top - 60, top };
}

void MagnitudeView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "Tone (dB)");
    const auto area = plotArea();

    for (const auto hertz : { 50.0, 100.0, 200.0, 500.0, 1000.0, 2000.0, 5000.0, 10000.0, 20000.0 })
        paintColumn (g, hertz, hertz == 100 ? "100 Hz" : (hertz == 1000 ? "1 kHz" : (hertz == 10000 ? "10 kHz" : "")));

    for (int row = 0; row <= 5; ++row)
        paintRow (g, area.getY() + area.getHeight() * static_cast<float> (row) / 5,
                  juce::String (juce::roundToInt (up.high) - 12 * row));

    if (! picture)
        return;

    if (! picture->filterShape.empty())
        paintLegend (g, { { "Cuts and Gaussian", palette::accent } });

    g.reduceClipRegion (area.toNearestInt());
    const auto toY = [this] (double level) { return yOf (level); };

    for (auto c = picture->magnitudes.size(); c-- > 0;)
    {
        const auto color = c % picture->outputs == 0 ? palette::left : palette::right;
        const auto line = curve (picture->magnitudes[c], area.getX(), area.getRight(), toY);
        g.setGradientFill (juce::ColourGradient::vertical (color.withAlpha (0.2F), color.withAlpha (0.0F), area));
        fillTo (g, line, area.getBottom());
        g.setColour (color);
        g.strokePath (line, juce::PathStrokeType (1.3F, juce::PathStrokeType::curved));
    }

    if (! picture->filterShape.empty())
    {
        g.setColour (palette::accent);
        g.strokePath (curve (picture->filterShape, area.getX(), area.getRight(), toY), juce::PathStrokeType (1.8F));
    }
}
} // namespace faltung
