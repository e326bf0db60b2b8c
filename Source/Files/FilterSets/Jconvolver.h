#pragma once

#include "Files/FilterSets/FilterSet.h"

/** The .conf files of jconvolver and fconvolver. */
namespace faltung
{
/** Throws Error, naming `name` and the line. */
FilterSet parseJconvolver (std::string_view text, const std::string& name);

/** For an IR that is a filter set, and whose channels are in an audio file of that name. */
std::string jconvolverText (const ImpulseResponse&, const std::string& audioFile);
} // namespace faltung
