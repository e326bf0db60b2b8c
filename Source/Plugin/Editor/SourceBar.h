#pragma once

#include "Plugin/Editor/Library/SlotView.h"

namespace faltung
{
/** The choice of the source, and beside it the files that play, or a line on what the source is. */
class SourceBar final : public juce::Component
{
public:
    SourceBar (Instance&, Chooser&);

    /** The second slot shows for a cabinet, while it is in use, and if it `isBlending`. */
    void show (const Patch&, const Instance::Status&, bool isBlending);

    SlotView first, second;
    juce::TextButton browse { "Browse", "List the IRs in a folder, and step through them with the arrow keys." };

private:
    juce::OwnedArray<juce::TextButton> choices;
    juce::Label line;
};
} // namespace faltung
