#pragma once

#include "Plugin/Editor/ControlPanel.h"
#include "Plugin/Editor/EnvelopeView.h"
#include "Plugin/Editor/FactsView.h"
#include "Plugin/Editor/HeaderBar.h"
#include "Plugin/Editor/MagnitudeView.h"
#include "Plugin/Editor/NoticeBar.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
/** The window. It is laid out once, and scaled as a whole. A timer compares what it shows with what there is. */
class Editor final : public juce::AudioProcessorEditor, public juce::FileDragAndDropTarget, private juce::Timer
{
public:
    static constexpr int designWidth = 1040, designHeight = 650;

    explicit Editor (Processor&);
    ~Editor() override;

    void paint (juce::Graphics&) override;
    void paintOverChildren (juce::Graphics&) override;
    void resized() override;

    bool isInterestedInFileDrag (const juce::StringArray& files) override { return ! files.isEmpty(); }
    void fileDragEnter (const juce::StringArray&, int, int) override { showDropZone (true); }
    void fileDragExit (const juce::StringArray&) override { showDropZone (false); }
    void filesDropped (const juce::StringArray&, int, int) override;

private:
    void timerCallback() override;
    void layOutPlots();
    void showDropZone (bool);

    Processor& owner;
    Theme theme;
    juce::Component canvas;
    HeaderBar header { owner };
    EnvelopeView envelope { owner };
    MagnitudeView magnitude;
    FactsView facts;
    ControlPanel controls { owner };
    NoticeBar notice { owner.instance() };
    juce::TooltipWindow tooltips { &canvas, 900 };

    juce::Rectangle<int> plotsArea;
    Instance::Status status;
    std::optional<SourceKind> source;
    bool isDropZoneShown = false;
};
} // namespace faltung
