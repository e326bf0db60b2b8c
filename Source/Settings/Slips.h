#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Warns if the text that a setting was read from is a bare number, and was probably meant in another unit. */
void warnOfBareNumber (const Setting&, std::string_view text, const Settings&, Warnings&);
} // namespace faltung
