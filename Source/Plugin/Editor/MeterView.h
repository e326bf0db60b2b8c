#pragma once

#include "Plugin/Core/Playing/Meter.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** A bar of peak level for each channel, under a mark that lights at full scale and stays lit until it is clicked. */
class MeterView final : public juce::Component, public juce::SettableTooltipClient
{
public:
    MeterView (const juce::String& name, Meters&);

    void refresh (const ChannelLayout&);
    void paint (juce::Graphics&) override;
    void mouseDown (const juce::MouseEvent&) override;

private:
    bool isLow() const { return getHeight() < 70; }
    juce::Rectangle<int> barArea() const;

    Meters& meters;
    ChannelLayout bus = 2;
    std::array<float, HostLayout::mostChannels> levels {};
    std::array<int, HostLayout::mostChannels> heights {};
    bool hasClipped = false;
};

/** How far the ducker lowers the wet signal, as a bar that hangs from the top. */
class ReductionView final : public juce::Component, public juce::SettableTooltipClient
{
public:
    explicit ReductionView (Meter&);

    void refresh();
    void paint (juce::Graphics&) override;

private:
    Meter& meter;
    float reductionDb = 0;
};
} // namespace faltung
