#include "Plugin/Editor/Library/Chooser.h"

#include "Plugin/HostParameter.h"

namespace faltung
{
using Mode = juce::FileBrowserComponent;

void Chooser::launch (const juce::String& title, const juce::File& start, const juce::String& name,
                      const juce::String& patterns, int mode, Use use)
{
    const auto place = start.isDirectory() ? start : juce::File::getSpecialLocation (juce::File::userHomeDirectory);
    dialog = std::make_unique<juce::FileChooser> (title, place.getChildFile (name), patterns, true, false, &parent);

    dialog->launchAsync (mode,
                         [use = std::move (use)] (const juce::FileChooser& closed)
                         {
                             juce::StringArray paths;

                             for (const auto& file : closed.getResults())
                                 paths.add (file.getFullPathName());

                             if (! paths.isEmpty())
                                 use (paths);
                         });
}

void Chooser::irs (const juce::File& start, Use use)
{
    launch ("Load an impulse response", start, {}, "*",
            Mode::openMode | Mode::canSelectFiles | Mode::canSelectMultipleItems, std::move (use));
}

void Chooser::folder (const juce::File& start, Use use)
{
    launch ("Choose a folder of impulse responses", start, {}, "*", Mode::openMode | Mode::canSelectDirectories,
            std::move (use));
}

void Chooser::presetToOpen (Use use)
{
    launch ("Import a preset", presetFolder, {}, "*.json", Mode::openMode | Mode::canSelectFiles,
            [this, use = std::move (use)] (const juce::StringArray& paths)
            {
                presetFolder = juce::File (paths[0]).getParentDirectory();
                use (paths);
            });
}

void Chooser::presetToSave (Use use)
{
    launch (
        "Export this sound as a preset", presetFolder, "My sound.json", "*.json",
        Mode::saveMode | Mode::canSelectFiles | Mode::warnAboutOverwriting,
        [this, use = std::move (use)] (const juce::StringArray& paths)
        {
            // The dialog asked about replacing the name as it was typed, and not about one with an extension added.
            const juce::File typed (paths[0]);
            presetFolder = typed.getParentDirectory();
            use ({ (typed.hasFileExtension ("json") ? typed : juce::File (paths[0] + ".json").getNonexistentSibling())
                       .getFullPathName() });
        });
}

juce::File folderOf (const EmbeddedIr* embedded)
{
    return embedded != nullptr && juce::File::isAbsolutePath (toJuce (embedded->path))
               ? juce::File (toJuce (embedded->path)).getParentDirectory()
               : juce::File();
}

void openFiles (Instance& instance, juce::StringArray paths, IrSlot slot)
{
    if (paths.size() == 1 && paths[0].endsWithIgnoreCase (".json"))
        return instance.loader.loadPreset (paths[0].toStdString());

    paths.sortNatural();
    std::vector<std::string> names;

    for (const auto& path : paths)
        names.push_back (path.toStdString());

    instance.loader.loadIr (std::move (names), slot);
}
} // namespace faltung
