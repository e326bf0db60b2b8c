#pragma once

#include "Files/Audio/Formats.h"
#include "Files/System/OutputFile.h"
#include "Kernels/MakeKernel.h"

/** Signals that are held whole: IRs, masks and sweeps. What goes wrong throws Error. */
namespace faltung
{
/** Audio, which is recognized by its content; a filter set, by the extension; raw numbers, by that or `ir-format`; or
   else coefficient text, for which the settings have their say. One that is past a kernel's limits is refused before
   the memory is taken.
*/
ImpulseResponse readIr (const std::string& name, const Settings&, Warnings&);

/** The channels of all the files, in order. */
ImpulseResponse readIrs (const std::vector<std::string>& names, const Settings&, Warnings&);

/** Reads the files that the settings name, or makes their room. The parts that are given are taken as they are. */
Sources loadSources (const Settings&, Warnings&, Sources given = {});

/** The files that the settings name, and the members of their filter sets as far as those can be found. */
std::vector<std::string> filesReadFor (const Settings&);

/** Audio, raw numbers or text, by the extension. "-" is WAV on the standard output. */
void writeIr (const std::string& name, const ImpulseResponse&, Overwrite, Encoding = Encoding::float32);

/** The container that an output's name asks for. Throws UsageError if it asks for none. */
Container containerForOutput (const std::string& name);
} // namespace faltung
