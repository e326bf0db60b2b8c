#pragma once

#include "Files/Preset.h"
#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** Writes the patch's settings as a preset, and its embedded IRs beside it. Returns the command that renders a folder
    with it. Throws Error.
*/
std::string exportPreset (const Patch&, Settings, const HostLayout&, const std::string& path, const FileOrigins& = {});

/** The names and places of the patch's files, for a preset that stays on this computer. */
FileOrigins originsOf (const Patch&, const Settings&);

/** How the command's output would differ from the plugin's, since it knows no output bus. Empty if it would not. */
std::string differenceOfCommand (const Patch&, const Settings&, const HostLayout&);
} // namespace faltung
