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

/** The use that guardSources() gives to the files of the settings. */
inline constexpr std::string_view kernelUse = "an input of the kernel";

/** Tells the guard of the preset, and of the files that the kernel is read from. */
void guardSources (const Arguments&, const Settings&, FileGuard&);

/** Throws now if savePresetIfAsked() would fail, or destroy a file. */
void checkPresetPath (const Arguments&, const Settings&, FileGuard&);
void savePresetIfAsked (const Arguments&, const Settings&);

/** Adds --rate, --channels and --vary to those, for a command that has no audio. */
std::vector<Flag> withAudioFlags (std::vector<Flag>);

/** The kernel for the audio that --rate and --channels describe. */
PreparedKernel prepareKernel (const Arguments&, const Settings&, const Sources&);

/** Warns that the output flags, such as mix, do nothing in a command that renders no audio. */
void warnOfOutputFlags (const Arguments&);
} // namespace faltung
