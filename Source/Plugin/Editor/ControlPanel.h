#pragma once

#include "Plugin/Core/Editing/Pages.h"
#include "Plugin/Editor/Controls.h"
#include "Plugin/Editor/FactsView.h"
#include "Plugin/Editor/MeterView.h"

namespace faltung
{
/** Below the plots: the sound's main controls and Mix, a row of tabs, and above that the page of the tab that is open.
    Pages.h says what goes where.
*/
class ControlPanel final : public juce::Component
{
public:
    explicit ControlPanel (Processor&);

    /** Page::main while no tab is open. */
    Page page() const noexcept { return static_cast<Page> (processor.editorMemory.page); }

    /** It is higher while a page is open. */
    int neededHeight() const noexcept;

    void show (const Patch&, const Instance::Status&);
    void refreshMeters();

    void paint (juce::Graphics&) override;

private:
    /** A tab, which shows a dot while something on its page is in use. */
    struct Tab final : juce::Button
    {
        explicit Tab (const PageSpec&);
        void paintButton (juce::Graphics&, bool isHighlighted, bool isDown) override;

        const Page page;
    };

    Control& controlFor (ControlId);
    void showTabs (const Patch&, const HostLayout&);
    void layOutRow (const std::vector<ControlId>&, juce::Rectangle<int>);
    void layOutOutput (bool isWide);
    void showLineUp (const Patch&, const PlotData*);

    Processor& processor;
    juce::Rectangle<int> pageArea, tabsArea, mainArea, outputArea;
    juce::OwnedArray<Tab> tabs;
    juce::OwnedArray<Control> controls;
    juce::TextButton lockMix { "Lock", "Presets leave Mix and Keep dry as they are." };
    juce::Label lineUpNote, blendHint;
    FactsView facts;
    MeterView inputMeter, outputMeter;
    ReductionView duckMeter;
};
} // namespace faltung
