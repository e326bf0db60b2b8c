#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Warns if the text that a setting was read from is a bare number, and was probably meant in another unit. */
void warnOfBareNumber (const Setting&, std::string_view text, const Settings&, Warnings&);

/** For a file that may be raw numbers of some kind. */
inline Fix rawFormatFix()
{
    return { "ir-format", "f32, f64, s16, s24 or s32", "reads it as raw numbers of that kind" };
}
} // namespace faltung
