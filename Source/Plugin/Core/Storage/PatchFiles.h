#pragma once

#include "Files/IrFiles.h"
#include "Plugin/Core/Advice/Suggestions.h"
#include "Plugin/Core/Patch/Patch.h"

/** Loads files and presets into a patch. Each of these throws Error. */
namespace faltung
{
/** The sound with these files as its source, or as its second IR. Coefficients that state no rate get the
    layout's, and keep it. */
Patch withIr (Patch, const LoadRequest&, const HostLayout&, Warnings&);

/** The sound of a built-in preset or a preset file. It keeps the old one's file unless it names another. */
Patch withPreset (const Patch&, const std::string& nameOrPath, const HostLayout&, Warnings&);

/** The sound, known from now on by that preset's name. */
Patch namedAfter (Patch, const std::string& nameOrPath);

/** The files of the IR that is `steps` places further in the folder of `path`, wrapping around at the ends. */
std::vector<std::string> neighborOf (const std::string& path, int steps);

} // namespace faltung
