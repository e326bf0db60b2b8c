#pragma once

#include "Plugin/Editor/Controls.h"
#include "Plugin/Editor/Library/SlotView.h"
#include "Plugin/Editor/MeterView.h"
#include "Plugin/Processor.h"

namespace faltung
{
/** Below the plots: what every reverb needs on the left, the mix on the right, and between them a page for each other
    task. */
class ControlPanel final : public juce::Component
{
public:
    static constexpr int width = 1016, height = 152;

    enum class Page : std::uint8_t
    {
        room,
        size,
        place,
        blend,
        time,
        parts,
        decay,
        tone,
        smooth,
        setup,
        always
    };

    ControlPanel (Processor&, Chooser&);

    Page page() const noexcept { return static_cast<Page> (processor.editorMemory.page); }
    void showPage (Page);

    void refresh (const Patch&, const Instance::Status&);
    void paint (juce::Graphics&) override;

    SlotView second;

private:
    /** A tab, which shows a dot while something on its page is in use. */
    struct Tab final : juce::Button
    {
        explicit Tab (const juce::String& name) : Button (name) {}
        void paintButton (juce::Graphics&, bool isHighlighted, bool isDown) override;

        bool isInUse = false;
    };

    void layOutOutput (bool isWide);
    void layOutPages (juce::Rectangle<int>);
    void add (Page, juce::Component&, juce::Rectangle<int>);

    template <typename Kind>
    void place (Page, Param, juce::Rectangle<int>);
    void addKnobs (Page, juce::Rectangle<int>&, int knobWidth, std::initializer_list<Param>);

    Processor& processor;
    juce::Rectangle<int> reverbArea, pagesArea, outputArea;
    juce::OwnedArray<Tab> tabs;
    juce::OwnedArray<Control> controls;
    std::vector<std::pair<Page, juce::Component*>> parts;
    juce::TextButton removeSecond { "Remove", "Go on without a second IR." },
        lockMix { "Lock", "Presets leave Mix as it is." };
    juce::Label sigmaNote;
    Control* mix = nullptr;
    MeterView inputMeter, outputMeter;
};
} // namespace faltung
