#pragma once

#include "Plugin/Core/Instance.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** An error, a warning, the steps that a load suggests, or the command line of an export. While there is none, it shows
   a hint in the same place, so nothing else has to move. */
class NoticeBar final : public juce::Component
{
public:
    explicit NoticeBar (Instance&);

    void show (const Notice&, const juce::String& hint);
    void paint (juce::Graphics&) override;
    void resized() override;

private:
    Instance& instance;
    Notice notice;
    juce::OwnedArray<juce::TextButton> suggestions;
    juce::Label message;
    juce::String shownHint;
    juce::TextButton copy { "Copy", "Copy the command to the clipboard." }, close { "Close" };
};
} // namespace faltung
