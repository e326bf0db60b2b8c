#pragma once

#include "Plugin/Core/Playing/Meter.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** Two bars of peak level, under a mark that lights at full scale and stays lit until it is clicked. */
class MeterView final : public juce::Component, public juce::SettableTooltipClient
{
public:
    MeterView (const juce::String& name, std::array<Meter, 2>&);

    void refresh();
    void paint (juce::Graphics&) override;
    void mouseDown (const juce::MouseEvent&) override;

private:
    juce::Rectangle<int> barArea() const;

    std::array<Meter, 2>& meters;
    std::array<float, 2> levels {};
    std::array<int, 2> heights {};
    bool hasClipped = false;
};
} // namespace faltung
