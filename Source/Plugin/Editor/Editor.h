#pragma once

#include "Plugin/Editor/ControlPanel.h"
#include "Plugin/Editor/FactsView.h"
#include "Plugin/Editor/HeaderBar.h"
#include "Plugin/Editor/Library/Browser.h"
#include "Plugin/Editor/NoticeBar.h"
#include "Plugin/Editor/Plots/DecayView.h"
#include "Plugin/Editor/Plots/EnvelopeView.h"
#include "Plugin/Editor/Plots/MagnitudeView.h"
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
    bool keyPressed (const juce::KeyPress&) override;

    bool isInterestedInFileDrag (const juce::StringArray& files) override { return ! files.isEmpty(); }
    void fileDragMove (const juce::StringArray&, int x, int y) override { showDropZone (slotAt ({ x, y })); }
    void fileDragExit (const juce::StringArray&) override { showDropZone (std::nullopt); }
    void filesDropped (const juce::StringArray&, int, int) override;

private:
    void timerCallback() override;
    void layOutPlots();
    void showStatus (Instance::Status, SourceKind);
    IrSlot slotAt (juce::Point<int>) const;
    void showDropZone (std::optional<IrSlot>);

    Processor& owner;
    Theme theme;
    juce::Component canvas;
    Chooser chooser { canvas };
    HeaderBar header { owner, chooser };
    Selector sourceKind { owner.parameter (Param::source) };
    SlotView first { owner.instance(), chooser, IrSlot::first };
    juce::TextButton browse { "Browse", "List the IRs in a folder, and step through them with the arrow keys." };
    FactsView facts;
    Browser browser { owner.instance(), chooser };
    EnvelopeView envelope { owner };
    MagnitudeView magnitude { owner };
    DecayView bands { owner };
    ControlPanel controls { owner, chooser };
    NoticeBar notice { owner.instance() };
    juce::TooltipWindow tooltips { &canvas, 900 };

    juce::Rectangle<int> plotsArea;
    Instance::Status status;
    std::optional<SourceKind> source;
    std::optional<IrSlot> dropZone;
};
} // namespace faltung
