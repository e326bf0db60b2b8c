#include "Plugin/Editor/MeterView.h"

#include "Plugin/Editor/Theme.h"

#include <juce_audio_basics/juce_audio_basics.h>

namespace faltung
{
namespace
{
constexpr float meterRangeDb = 60, fallPerRefresh = 0.89F; // 30 dB a second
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
        heights[c] =
            juce::roundToInt (static_cast<float> (barArea().getHeight())
                              * (1 + juce::Decibels::gainToDecibels (levels[c], -meterRangeDb) / meterRangeDb));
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

ReductionView::ReductionView (Meter& source) : meter (source)
{
    setOpaque (true);
    setComponentID ("reduction");
    setTitle ("Gain reduction");
    setTooltip ("How far Duck lowers the wet signal now, from 0 to 24 dB, with a line every 6 dB.");
}

void ReductionView::refresh()
{
    // Where the host's blocks are longer than a refresh, some refreshes find no new value.
    const auto now = std::round (10 * std::max (meter.take(), reductionDb - 2)) / 10;

    if (std::exchange (reductionDb, now) == now)
        return;

    setDescription (juce::String (now, 1) + " dB");
    repaint();
}

void ReductionView::paint (juce::Graphics& g)
{
    const auto area = getLocalBounds().withTrimmedBottom (21).toFloat();
    const auto bar = area.withSizeKeepingCentre (8, area.getHeight());
    g.fillAll (palette::panel);
    g.setColour (palette::well);
    g.fillRect (bar);
    g.setColour (palette::accent);
    g.fillRect (bar.withHeight (bar.getHeight() * std::min (1.0F, reductionDb / 24)));
    g.setColour (palette::panel);

    for (const auto share : { 0.25F, 0.5F, 0.75F })
        g.fillRect (bar.withHeight (1).translated (0, share * bar.getHeight()));

    g.setColour (palette::quiet);
    g.setFont (uiFont (14));
    g.drawText (getWidth() > 30 ? "Duck" : "D", getLocalBounds().removeFromBottom (19), juce::Justification::centred);
}
} // namespace faltung
