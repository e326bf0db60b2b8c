#pragma once

#include "Files/FilterSets/FilterSet.h"

namespace faltung
{
bool hasFilterSetExtension (std::string_view name);

/** Reads the set's own text, and none of its members. Nothing if the file is not named as a set, or is plain
    coefficients or audio under such a name. Throws Error.
*/
std::optional<FilterSet> readFilterSet (const std::string& name);
} // namespace faltung
