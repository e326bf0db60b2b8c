#include "Plugin/Editor/Library/UserFolder.h"

namespace faltung
{
namespace
{
constexpr int mostRecentFolders = 10;

juce::File userFolder()
{
    if (const auto named = juce::SystemStats::getEnvironmentVariable ("FALTUNG_USER_FOLDER", {});
        juce::File::isAbsolutePath (named))
        return named;

    const auto settings = juce::File::getSpecialLocation (juce::File::userApplicationDataDirectory);

#if JUCE_MAC
    return settings.getChildFile ("Application Support/Faltung");
#else
    return settings.getChildFile ("Faltung");
#endif
}

juce::File recentFoldersFile()
{
    return userFolder().getChildFile ("recent-folders.txt");
}
} // namespace

juce::File userPresetFolder()
{
    return userFolder().getChildFile ("Presets");
}

juce::Array<juce::File> userPresets()
{
    auto files =
        userPresetFolder().findChildFiles (juce::File::findFiles | juce::File::ignoreHiddenFiles, false, "*.json");
    std::sort (files.begin(), files.end(),
               [] (const auto& a, const auto& b) { return a.getFileName().compareNatural (b.getFileName()) < 0; });
    return files;
}

juce::StringArray recentFolders()
{
    juce::StringArray folders;

    for (const auto& line : juce::StringArray::fromLines (recentFoldersFile().loadFileAsString()))
        if (juce::File::isAbsolutePath (line) && folders.size() < mostRecentFolders)
            folders.add (line);

    return folders;
}

void noteRecentFolder (const juce::File& folder)
{
    auto folders = recentFolders();

    if (folders[0] == folder.getFullPathName())
        return;

    folders.removeString (folder.getFullPathName());
    folders.insert (0, folder.getFullPathName());

    // Where it cannot be written, there is only a convenience less.
    if (userFolder().createDirectory())
        recentFoldersFile().replaceWithText (folders.joinIntoString ("\n", 0, mostRecentFolders) + "\n");
}
} // namespace faltung
