#pragma once

#include "Files/Text/TextLines.h"

namespace faltung
{
struct TextOptions;

/** Works out the separator and the decimal mark. Throws Error, with the line and the flag, if both readings fit. */
Dialect findDialect (TextLines, const TextOptions&, const std::string& name);
} // namespace faltung
