#pragma once

#include "Plugin/Core/Instance.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** An error, a warning, the steps that a load suggests, or the command line of an export. It is hidden while there is
    none. */
class NoticeBar final : public juce::Component
{
public:
    explicit NoticeBar (Instance&);

    void show (const Notice&);
    void paint (juce::Graphics&) override;
    void resized() override;

private:
    Instance& instance;
    Notice notice;
    juce::OwnedArray<juce::TextButton> suggestions;
    juce::Label message;
    juce::TextButton copy { "Copy", "Copy the command to the clipboard." }, close { "Close" };
};
} // namespace faltung
