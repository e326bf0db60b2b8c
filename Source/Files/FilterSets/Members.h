#pragma once

#include "Files/FilterSets/FilterSet.h"

/** Finding the files that a filter set names, which was often written on another machine and another system. */
namespace faltung
{
inline constexpr std::size_t longestMemberName = 4096;

/** Whether it begins at a root or a drive, on any system. */
bool isRooted (std::string_view name);

/** For each member, the regular file as the set names it. Else it is looked for in the set's own folder, without ever
    more of the folders at its front. Slashes may lean either way, and letter case need not match. Throws Error if one
   is missing, or if two that are named apart would become one.
*/
std::vector<std::string> findMembers (const FilterSet&);
} // namespace faltung
