#pragma once

#include <juce_core/juce_core.h>

/** What a user keeps across projects: in Faltung's folder among the system's settings, or in FALTUNG_USER_FOLDER. */
namespace faltung
{
/** It need not exist. */
juce::File userPresetFolder();

/** The user's preset files, sorted by name. */
juce::Array<juce::File> userPresets();

/** The folders that IRs were loaded from, the latest first. */
juce::StringArray recentFolders();
void noteRecentFolder (const juce::File&);
} // namespace faltung
