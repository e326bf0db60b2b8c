#include "Plugin/Editor/MeterView.h"

#include "Plugin/Editor/Theme.h"

#include <juce_audio_basics/juce_audio_basics.h>

namespace faltung
{
namespace
{
constexpr float rangeDb = 60, fallPerRefresh = 0.89F; // 30 dB a second
}

MeterView::MeterView (const juce::String& name, Meters& source) : Component (name), meters (source)
{
    setOpaque (true);
    setTitle (name + "put level");
    setTooltip (name
                + "put peak level, from -60 dB to full scale, with a line every 12 dB. The mark on top lights at full "
                  "scale; click to clear it.");
}

juce::Rectangle<int> MeterView::barArea() const
{
    return getLocalBounds().withTrimmedTop (isLow() ? 6 : 10).withTrimmedBottom (isLow() ? 16 : 21).reduced (5, 0);
}

void MeterView::refresh (const ChannelLayout& now)
{
    const auto before = std::tuple (heights, hasClipped, std::exchange (bus, now));

    for (std::size_t c = 0; c < bus.channels; ++c)
    {
        const auto peak = meters[c].take();
        hasClipped = hasClipped || peak >= 1;
        levels[c] = std::max (std::min (peak, 1.0F), levels[c] > 1e-4F ? levels[c] * fallPerRefresh : 0);
        heights[c] = juce::roundToInt (static_cast<float> (barArea().getHeight())
                                       * (1 + juce::Decibels::gainToDecibels (levels[c], -rangeDb) / rangeDb));
    }

    if (before != std::tuple (heights, hasClipped, bus))
        repaint();
}

void MeterView::paint (juce::Graphics& g)
{
    const auto area = barArea();
    g.fillAll (palette::panel);
    g.setColour (hasClipped ? palette::danger : palette::well);
    g.fillRect (area.withY (0).withHeight (area.getY() - (isLow() ? 2 : 3)));

    const auto gap = bus.channels > 8 ? 1.0F : 2.0F;
    const auto pitch = (static_cast<float> (area.getWidth()) + gap) / static_cast<float> (bus.channels);

    for (std::size_t c = 0; c < bus.channels; ++c)
    {
        auto bar = area.toFloat().withWidth (pitch - gap).translated (pitch * static_cast<float> (c), 0);
        g.setColour (palette::well);
        g.fillRect (bar);
        g.setColour (colorOf (bus, c));

        if (heights[c] > 0)
            g.fillRect (bar.removeFromBottom (static_cast<float> (heights[c])));
    }

    g.setColour (palette::panel);

    for (int line = 1; line < 5; ++line)
        g.fillRect (area.withHeight (1).translated (0, area.getHeight() * line / 5));

    g.setColour (palette::quiet);
    g.setFont (uiFont (14));
    g.drawText (getName(), getLocalBounds().removeFromBottom (isLow() ? 16 : 19), juce::Justification::centred);
}

void MeterView::mouseDown (const juce::MouseEvent&)
{
    hasClipped = false;
    repaint();
}
} // namespace faltung
