#pragma once

#include "Plugin/Editor/ControlPanel.h"
#include "Plugin/Editor/HeaderBar.h"
#include "Plugin/Editor/Library/Browser.h"
#include "Plugin/Editor/NoticeBar.h"
#include "Plugin/Editor/Plots/PlotPanel.h"
#include "Plugin/Editor/SourceBar.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
/** The window. It is laid out at one size, and scaled as a whole. A timer compares what it shows with what there is. */
class Editor final : public juce::AudioProcessorEditor, public juce::FileDragAndDropTarget, private juce::Timer
{
public:
    static constexpr int designWidth = 1040, designHeight = 650;

    explicit Editor (Processor&);
    ~Editor() override;

    /** Shows the sound as it is now. The timer calls it. */
    void refresh();

    void paint (juce::Graphics&) override;
    void paintOverChildren (juce::Graphics&) override;
    void resized() override;
    bool keyPressed (const juce::KeyPress&) override;

    bool isInterestedInFileDrag (const juce::StringArray& files) override { return ! files.isEmpty(); }
    void fileDragMove (const juce::StringArray&, int x, int y) override { showDropZone (slotAt ({ x, y })); }
    void fileDragExit (const juce::StringArray&) override { showDropZone (std::nullopt); }
    void filesDropped (const juce::StringArray&, int, int) override;

private:
    /** All that the window's contents depend on. */
    struct Shown
    {
        Patch patch;
        Instance::Status status;
        HostLayout layout;
        Page page = Page::main;
        bool isBrowserOpen = false;

        bool operator== (const Shown&) const = default;
    };

    void timerCallback() override;
    void focusOpenField();
    void show (Shown);
    IrSlot slotAt (juce::Point<int>) const;
    void showDropZone (std::optional<IrSlot>);

    Processor& owner;
    Theme theme;
    juce::Component canvas;
    Chooser chooser { canvas };
    HeaderBar header { owner, chooser };
    SourceBar sources { owner.instance(), chooser };
    PlotPanel plots { owner };
    Browser browser { owner.instance(), chooser };
    ControlPanel controls { owner };
    NoticeBar notice { owner.instance() };
    juce::TooltipWindow tooltips { &canvas, 900 };

    juce::Rectangle<int> middleArea;
    std::optional<Shown> shown;
    std::optional<IrSlot> dropZone;
    int ticksUntilGrowing = 1; ///< It may open small, and grow once the host has laid its window out.

    struct ClickWatcher final : juce::MouseListener
    {
        void mouseUp (const juce::MouseEvent& event) override;

        SafePointer<Component> clicked;
        int ticksLeft = 0;
    } lastClick;
};
} // namespace faltung
