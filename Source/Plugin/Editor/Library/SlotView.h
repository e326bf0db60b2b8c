#pragma once

#include "Plugin/Editor/Library/Chooser.h"

namespace faltung
{
/** The name of the file in a slot, between buttons that go through its folder, and one that loads another. */
class SlotView final : public juce::Component
{
public:
    SlotView (Instance&, Chooser&, Slot);

    void refresh (const Instance::Status&, bool isInUse);
    void paint (juce::Graphics&) override;
    void resized() override;

private:
    Slot slot;
    std::shared_ptr<const HeldResponse> held;
    juce::TextButton previous { "<", "Load the response before this one in its folder." },
        next { ">", "Load the response after this one in its folder." },
        load { "Load...", "Choose an impulse response, or two for left and right. You can also drop files here." };
    juce::Label fileName;
};
} // namespace faltung
