#pragma once

#include "Plugin/Editor/Library/Chooser.h"

namespace faltung
{
/** Shows the name of the sound's preset, with a star once it is edited, and opens the menu of presets. */
class PresetButton final : public juce::TextButton
{
public:
    PresetButton (Instance&, Chooser&);

    void refresh (const Instance::Status&);
    juce::PopupMenu menu();

private:
    void clicked() override;
    void paintButton (juce::Graphics&, bool isHighlighted, bool isDown) override;
    using TextButton::clicked;

    Instance& instance;
    Chooser& chooser;
    juce::String presetName;
};
} // namespace faltung
