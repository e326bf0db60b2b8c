#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Settings/Settings.h"

#include <map>

namespace faltung
{
/** Flags or keywords by their names, each with the texts that Setting::read() takes. */
using GivenValues = std::map<std::string, std::vector<std::string>, std::less<>>;

/** The settings of "preset", if that is given, with the other values over them. Warns of values that have no effect or
    look like slips. Throws UsageError for a wrong value, and Error for a preset that cannot be read.
*/
Settings chooseSettings (const GivenValues&, Warnings&);
} // namespace faltung
