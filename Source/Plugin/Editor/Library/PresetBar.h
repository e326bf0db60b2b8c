#pragma once

#include "Plugin/Editor/Library/Chooser.h"
#include "Plugin/Editor/Library/UserFolder.h"

namespace faltung
{
/** The name of the sound's preset, with a star once it is edited. It opens the menu of presets, and the arrows beside
    it step through them. To save or rename one, a field for the name takes its place.
*/
class PresetBar final : public juce::Component
{
public:
    PresetBar (Instance&, Chooser&);

    void show (const Instance::Status&);
    juce::PopupMenu menu();

    void paintOverChildren (juce::Graphics&) override;
    void resized() override;

    juce::TextEditor nameField;

private:
    void addItem (juce::PopupMenu&, const juce::String& label, bool isTicked, std::function<void()> action);
    void addCommands (juce::PopupMenu&);
    void load (const PresetEntry&);
    void step (int steps);

    void askForName (bool isRenaming);
    void takeName();
    void remove();
    void tell (const juce::String&, bool isError = true);

    Instance& instance;
    Chooser& chooser;
    juce::String presetName;
    juce::String position; ///< The preset that was last asked for. Stepping goes on from it, even if it did not load.
    bool renames = false;
    juce::String nameToReplace; ///< The name that was last refused as taken. Giving it again replaces that preset.

    juce::TextButton previous { "<", "Load the preset before this one." },
        next { ">", "Load the preset after this one." },
        button { "Presets", "The built-in presets and your own. A star means that the sound has been edited since." };
};
} // namespace faltung
