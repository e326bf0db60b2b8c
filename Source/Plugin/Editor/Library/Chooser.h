#pragma once

#include "Plugin/Core/Instance.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** The editor's dialogs for files, one at a time. Nothing is called if one is cancelled, or outlives this. */
class Chooser
{
public:
    using Use = std::function<void (const juce::StringArray& paths)>;

    explicit Chooser (juce::Component& itsParent) : parent (itsParent) {}

    void irs (const juce::File& start, Use);
    void folder (const juce::File& start, Use);
    void presetToOpen (Use);

    /** It starts beside the last preset that was chosen. The name gets .json, and replacing a file is asked about. */
    void presetToSave (Use);

private:
    void launch (const juce::String& title, const juce::File& start, const juce::String& name,
                 const juce::String& patterns, int mode, Use);

    juce::Component& parent;
    std::unique_ptr<juce::FileChooser> dialog;
    juce::File presetFolder;
};

/** The folder that an IR came from. Empty if there is none, or it is on another kind of system. */
juce::File folderOf (const EmbeddedIr*);

/** A preset, or an IR's files: those of a set in the order of their names. */
void openFiles (Instance&, juce::StringArray paths, IrSlot);
} // namespace faltung
