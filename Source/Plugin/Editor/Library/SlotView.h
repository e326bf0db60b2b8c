#pragma once

#include "Plugin/Editor/Library/Chooser.h"

namespace faltung
{
/** The name of the file in a slot, between buttons that go through its folder, and one that loads another. */
class SlotView final : public juce::Component
{
public:
    SlotView (Instance&, Chooser&, IrSlot);

    void refresh (const Instance::Status&, bool isInUse);
    void paint (juce::Graphics&) override;
    void resized() override;

private:
    IrSlot slot;
    std::shared_ptr<const EmbeddedIr> embedded;
    juce::TextButton previous { "<", "Load the IR before this one in its folder." },
        next { ">", "Load the IR after this one in its folder." },
        load { "Load...", "Choose an impulse response, or two for left and right. You can also drop files here." };
    juce::Label fileName;
};
} // namespace faltung
