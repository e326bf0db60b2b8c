#pragma once

#include "Files/IrFolder.h"

#include <juce_core/juce_core.h>

/** What a user keeps across projects: in Faltung's folder among the system's settings, or in FALTUNG_USER_FOLDER. */
namespace faltung
{
/** It need not exist. */
juce::File userPresetFolder();

juce::File userPresetFile (const juce::String& name);

/** Moves a preset's file into a folder of deleted ones, and gives its new place. Its IRs stay, since another preset may
    use them.
*/
std::optional<juce::File> retireUserPreset (const juce::String& name);

struct PresetEntry
{
    juce::String name, category, description;
    juce::String location; ///< A built-in preset's name, or a path.
};

/** The built-in presets in their order, and then the user's by name. */
std::vector<PresetEntry> allPresets();

/** A built-in preset's name in words, such as "Concert hall". Any other name stays as it is. */
juce::String presetLabel (const juce::String& name);

/** The IRs that the user has marked, with absolute paths. */
std::vector<IrSet> favorites();
void setFavorite (const IrSet&, bool isFavorite);

/** The folders that IRs were loaded from, the latest first. */
juce::StringArray recentFolders();
void noteRecentFolder (const juce::File&);
} // namespace faltung
