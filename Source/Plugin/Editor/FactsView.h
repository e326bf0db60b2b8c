#pragma once

#include "Plugin/Core/Building/PlotData.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** One line of figures that are measured from what plays. Its description also names the source. */
class FactsView final : public juce::Component, public juce::SettableTooltipClient
{
public:
    FactsView();

    void show (const Patch&, const PlotData*);
    void paint (juce::Graphics&) override;

private:
    std::vector<std::pair<juce::String, juce::String>> facts;
};
} // namespace faltung
