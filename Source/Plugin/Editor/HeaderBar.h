#pragma once

#include "Plugin/Editor/Controls.h"
#include "Plugin/Editor/Library/PresetButton.h"
#include "Plugin/Processor.h"

namespace faltung
{
/** What concerns the sound as a whole: its preset, undo, A/B, auditioning and bypass. */
class HeaderBar final : public juce::Component
{
public:
    HeaderBar (Processor&, Chooser&);
    ~HeaderBar() override { instance.audition.play (nullptr); }

    void refresh (const Instance::Status&);
    void paint (juce::Graphics&) override;
    void resized() override;

private:
    Instance& instance;
    PresetButton presets;
    juce::TextButton undo { "Undo", "Take back the last edit or load of this side." },
        redo { "Redo", "Make it again." };
    juce::TextButton sideA { "A", "One of two sounds to compare. The project keeps both." },
        sideB { "B", "The other of two sounds to compare. It begins as a copy of A." },
        copy { "Copy", "Make the other side the same as this one." };
    juce::TextButton click { "Click", "Send a click through the sound." },
        demo { "Demo", "Send a few notes and claps through the sound, until you stop them or close this window." };
    Switch bypass;
};
} // namespace faltung
