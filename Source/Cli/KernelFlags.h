#pragma once

#include "Cli/Command.h"
#include "Kernels/MakeKernel.h"

/** The settings as flags. */
namespace faltung
{
Flag flagFor (std::string_view settingName);

/** Adds --preset, --save-preset and a flag for each setting. */
std::vector<Flag> withKernelFlags (std::vector<Flag>);

/** The preset, if there is one, with the flags over it. Warns of flags that have no effect. */
Settings settingsFrom (const Arguments&);

/** Reads the files and prints their warnings. */
Sources sourcesFor (const Settings&);

/** The use that guardFor() gives to the files of the settings. */
inline constexpr std::string_view kernelUse = "an input of the kernel";

/** A guard that knows of the preset, and of the files that the kernel is read from. */
FileGuard guardFor (const Arguments&, const Settings&);

/** Throws now if savePresetIfAsked() would fail, or destroy a file. */
void checkPresetPath (const Arguments&, const Settings&, FileGuard&);
void savePresetIfAsked (const Arguments&, const Settings&);

/** Warns that the output flags, such as mix, do nothing in a command that renders no audio. */
void warnOfOutputFlags (const Arguments&);
} // namespace faltung
