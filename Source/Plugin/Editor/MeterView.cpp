#include "Plugin/Editor/MeterView.h"

#include "Plugin/Editor/Theme.h"

#include <juce_audio_basics/juce_audio_basics.h>

namespace faltung
{
namespace
{
constexpr float rangeDb = 60, fallPerRefresh = 0.89F; // 30 dB a second
}

MeterView::MeterView (const juce::String& name, std::array<Meter, 2>& source) : Component (name), meters (source)
{
    setOpaque (true);
    setTitle (name + "put level");
    setTooltip (name
                + "put peak level, from -60 dB to full scale, with a line every 12 dB. The mark on top lights at full "
                  "scale; click to clear it.");
}

juce::Rectangle<int> MeterView::barArea() const
{
    return getLocalBounds().withTrimmedTop (10).withTrimmedBottom (21).withSizeKeepingCentre (16, getHeight() - 31);
}

void MeterView::refresh()
{
    const auto before = std::pair (heights, hasClipped);

    for (std::size_t c = 0; c < meters.size(); ++c)
    {
        const auto peak = meters[c].take();
        hasClipped = hasClipped || peak >= 1;
        levels[c] = std::max (std::min (peak, 1.0F), levels[c] > 1e-4F ? levels[c] * fallPerRefresh : 0);
        heights[c] = juce::roundToInt (static_cast<float> (barArea().getHeight())
                                       * (1 + juce::Decibels::gainToDecibels (levels[c], -rangeDb) / rangeDb));
    }

    if (before != std::pair (heights, hasClipped))
        repaint();
}

void MeterView::paint (juce::Graphics& g)
{
    const auto area = barArea();
    g.fillAll (palette::panel);
    g.setColour (hasClipped ? palette::danger : palette::well);
    g.fillRect (area.withY (0).withHeight (7));

    for (std::size_t c = 0; c < heights.size(); ++c)
    {
        auto bar = area.withWidth (7).translated (c == 0 ? 0 : 9, 0);
        g.setColour (palette::well);
        g.fillRect (bar);
        g.setColour (c == 0 ? palette::left : palette::right);

        if (heights[c] > 0)
            g.fillRect (bar.removeFromBottom (heights[c]));
    }

    g.setColour (palette::panel);

    for (int line = 1; line < 5; ++line)
        g.fillRect (area.withHeight (1).translated (0, area.getHeight() * line / 5));

    g.setColour (palette::quiet);
    g.setFont (uiFont (14));
    g.drawText (getName(), getLocalBounds().removeFromBottom (19), juce::Justification::centred);
}

void MeterView::mouseDown (const juce::MouseEvent&)
{
    hasClipped = false;
    repaint();
}
} // namespace faltung
