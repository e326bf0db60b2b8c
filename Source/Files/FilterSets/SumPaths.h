#pragma once

#include "Files/FilterSets/FilterSet.h"

#include <functional>

namespace faltung
{
/** Adds up each path, as one channel of an IR. It has one member in memory at a time, and throws Error before it
    takes the memory for more than a kernel's limits.
*/
ImpulseResponse sumPaths (const FilterSet&, const std::function<ImpulseResponse (std::size_t member)>& read, Warnings&);
} // namespace faltung
