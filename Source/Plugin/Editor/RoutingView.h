#pragma once

#include "Plugin/Core/Building/PlotData.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** The wet signal's paths as a grid: a row for each input, and a column for each output. */
class RoutingView final : public juce::Component, public juce::TooltipClient
{
public:
    RoutingView();

    void show (const PlotData*);
    void paint (juce::Graphics&) override;
    juce::String getTooltip() override;

private:
    juce::String caption() const;
    juce::Rectangle<float> cellOf (std::size_t input, std::size_t output) const;
    void paintLabels (juce::Graphics&) const;

    HostLayout layout;
    std::vector<double> paths;
};
} // namespace faltung
