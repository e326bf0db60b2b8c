#include "Plugin/Editor/Library/UserFolder.h"

#include "Files/Preset.h"
#include "Plugin/HostParameter.h"

#include <fmt/ranges.h>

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

juce::File favoritesFile()
{
    return userFolder().getChildFile ("favorites.txt");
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

juce::File userPresetFile (const juce::String& name)
{
    return userPresetFolder().getChildFile (name + ".json");
}

std::optional<juce::File> retireUserPreset (const juce::String& name)
{
    const auto place = userPresetFolder().getChildFile ("Deleted").getNonexistentChildFile (name, ".json");
    return place.getParentDirectory().createDirectory() && userPresetFile (name).moveFileTo (place)
               ? std::optional (place)
               : std::nullopt;
}

juce::String presetLabel (const juce::String& name)
{
    const auto* preset = findBuiltInPreset (name.toStdString());
    const auto isBuiltIn = preset != nullptr && toJuce (preset->name) == name && ! userPresetFile (name).existsAsFile();
    return isBuiltIn ? name.substring (0, 1).toUpperCase() + name.substring (1).replaceCharacter ('-', ' ') : name;
}

std::vector<IrSet> favorites()
{
    std::vector<IrSet> sets;

    // A line is a name and the paths of its files, with tabs between them.
    for (const auto& line : juce::StringArray::fromLines (favoritesFile().loadFileAsString()))
    {
        const auto fields = juce::StringArray::fromTokens (line, "\t", "");
        IrSet set { fields[0].toStdString() };

        for (const auto& path : fields)
            if (&path != fields.begin() && juce::File::isAbsolutePath (path))
                set.files.push_back (path.toStdString());

        if (! set.files.empty())
            sets.push_back (std::move (set));
    }

    return sets;
}

void setFavorite (const IrSet& changed, bool isFavorite)
{
    auto sets = favorites();
    std::erase_if (sets, [&] (const IrSet& set) { return set.files == changed.files; });

    if (isFavorite)
        sets.push_back (changed);

    std::string text;

    for (const auto& set : sets)
        text += fmt::format ("{}\t{}\n", set.name, fmt::join (set.files, "\t"));

    if (userFolder().createDirectory())
        favoritesFile().replaceWithText (toJuce (text));
}

std::vector<PresetEntry> allPresets()
{
    std::vector<PresetEntry> all;

    for (const auto& preset : builtInPresets())
        all.push_back (
            { toJuce (preset.name), toJuce (preset.category), toJuce (preset.description), toJuce (preset.name) });

    auto files =
        userPresetFolder().findChildFiles (juce::File::findFiles | juce::File::ignoreHiddenFiles, false, "*.json");
    std::sort (files.begin(), files.end(),
               [] (const auto& a, const auto& b) { return a.getFileName().compareNatural (b.getFileName()) < 0; });

    for (const auto& file : files)
        all.push_back ({ file.getFileNameWithoutExtension(), "My presets", {}, file.getFullPathName() });

    return all;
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
