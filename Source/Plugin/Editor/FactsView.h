#pragma once

#include "Plugin/Editor/RoutingView.h"

namespace faltung
{
/** The kernel in figures. */
class FactsView final : public juce::Component, public juce::SettableTooltipClient
{
public:
    FactsView();

    void show (const juce::String& name, const PlotData*);
    void paint (juce::Graphics&) override;
    void resized() override;

private:
    RoutingView routing;
    juce::String heading;
    std::vector<std::pair<juce::String, juce::String>> rows;
};
} // namespace faltung
