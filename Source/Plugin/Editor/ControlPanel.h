#pragma once

#include "Plugin/Editor/Controls.h"
#include "Plugin/Editor/MeterView.h"
#include "Plugin/Processor.h"

namespace faltung
{
/** The parameters below the plots, grouped by task, and the meters. */
class ControlPanel final : public juce::Component
{
public:
    static constexpr int width = 1016, height = 276;

    explicit ControlPanel (Processor&);

    void refresh (const Positions&, const Instance::Status&);
    void paint (juce::Graphics&) override;

private:
    template <typename Kind>
    void place (Param, juce::Rectangle<int>);

    /** Returns the room for its controls. */
    juce::Rectangle<int> addGroup (const juce::String& heading, juce::Rectangle<int>);
    void addKnobs (juce::Rectangle<int>&, std::initializer_list<Param>);

    Processor& processor;
    std::vector<std::pair<juce::String, juce::Rectangle<int>>> groups;
    std::size_t smoothingGroup = 0;
    juce::OwnedArray<Control> controls;
    MeterView inputMeter, outputMeter;
};
} // namespace faltung
