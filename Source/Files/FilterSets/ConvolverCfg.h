#pragma once

#include "Files/FilterSets/FilterSet.h"

namespace faltung
{
/** The .cfg files of Convolver, which Roon and JRiver read too. Throws Error, naming `name` and the line. */
FilterSet parseConvolverCfg (std::string_view text, const std::string& name);
} // namespace faltung
