#pragma once

#include "Plugin/Editor/Controls.h"
#include "Plugin/Editor/Library/PresetBar.h"
#include "Plugin/Processor.h"

namespace faltung
{
/** What concerns the sound as a whole: its preset, undo, A/B, auditioning and bypass. */
class HeaderBar final : public juce::Component
{
public:
    HeaderBar (Processor&, Chooser&);
    ~HeaderBar() override { stopDemo(); }

    void show (const Patch&, const Instance::Status&);

    /** Call it from a timer. It stops the demo once the window is hidden, which some hosts do in place of closing it.
     */
    void watchDemo();

    juce::TextEditor& presetNameField() noexcept { return presets.nameField; }

    void paint (juce::Graphics&) override;
    void resized() override;

private:
    void stopDemo();

    Instance& instance;
    PresetBar presets;
    juce::TextButton undo { "Undo", "Take back the last edit or load of this side." },
        redo { "Redo", "Make it again." };
    juce::TextButton sideA { "A", "One of two sounds to compare. The project keeps both." },
        sideB { "B", "The other of two sounds to compare. It begins as a copy of A." },
        copy { "Copy", "Make the other side the same as this one." };
    juce::TextButton click { "Click", "Send a click through the sound." },
        demo { "Demo", "Send a few notes and claps through the sound, until you stop them or close this window." };
    std::unique_ptr<Control> bypass;
    const Audition::Clip* startedDemo = nullptr;
};
} // namespace faltung
