#pragma once

#include "Files/FilterSets/FilterSet.h"

/** The .conf files of jconvolver and fconvolver. */
namespace faltung
{
/** Throws Error, naming `name` and the line. */
FilterSet parseJconvolver (std::string_view text, const std::string& name);

/** The configuration of a filter set whose paths are the channels of `audioFile`. */
std::string jconvolverText (const ImpulseResponse&, const std::string& audioFile);
} // namespace faltung
