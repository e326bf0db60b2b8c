#pragma once

#include "Plugin/Editor/Library/Chooser.h"

namespace faltung
{
/** The name of the file in a slot, which loads another when it is clicked, between buttons that go through its folder.
 */
class SlotView final : public juce::Component
{
public:
    SlotView (Instance&, Chooser&, IrSlot);

    void show (const Instance::Status&);

private:
    IrSlot slot;
    std::shared_ptr<const EmbeddedIr> embedded;
    juce::TextButton previous { "<", "Load the IR before this one in its folder." },
        next { ">", "Load the IR after this one in its folder." }, load, remove { "x", "Go on without a second IR." };
};
} // namespace faltung
