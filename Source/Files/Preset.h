#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Files/System/OutputFile.h"
#include "Settings/Settings.h"

#include <filesystem>
#include <map>

/** Settings as JSON: one object, whose keys are the flags' names, with "version" and perhaps a "description". */
namespace faltung
{
/** The newest format. Each has only added keys and choices, whose defaults keep the sound, so an older preset is read
   as it is. The oldest one that holds the settings is written, for those who have an older Faltung.
*/
inline constexpr int presetVersion = 5;

/** What an IR was called and where it lay, before a copy of it was saved beside a preset. */
struct FileOrigin
{
    std::string name, path;
};

/** By the key that names the copy: "ir" or "second". */
using FileOrigins = std::map<std::string, FileOrigin>;

struct Preset
{
    std::string name, description;
    Settings settings;
    Warnings warnings;
    std::string category; ///< Only a built-in one has it.
    FileOrigins origins;
};

/** Files stay as the text names them. Throws Error, naming `name` and the key, for anything unknown or of a wrong type.
 */
Preset parsePreset (std::string_view json, const std::string& name);
std::string presetText (const Settings&, const FileOrigins& = {});

/** What Setting::read() takes for the JSON of one key's value. Throws UsageError, as that does. */
std::vector<std::string> textsOfValue (const Setting&, std::string_view json);

/** The presets in Resources/Presets, in the order in which they are offered. */
const std::vector<Preset>& builtInPresets();

/** Null if there is none of that name, in any letter case. */
const Preset* findBuiltInPreset (std::string_view name);

/** The built-in preset of that name, or else a file, whose files are found from its own folder. */
Preset loadPreset (const std::string& nameOrFile);

/** Names files by their way from the preset's folder, so that the two can move together. */
std::string presetTextFor (const std::string& file, Settings, const FileOrigins& = {});
void savePreset (const std::string& file, const Settings&, Overwrite, const FileOrigins& = {});
} // namespace faltung
