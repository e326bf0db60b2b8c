#pragma once

#include "Plugin/Core/Instance.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** The kernel in figures. */
class FactsView final : public juce::Component, public juce::SettableTooltipClient
{
public:
    FactsView();

    void show (const juce::String& name, const Picture*);
    void paint (juce::Graphics&) override;

private:
    juce::String heading;
    std::vector<std::pair<juce::String, juce::String>> rows;
};
} // namespace faltung
