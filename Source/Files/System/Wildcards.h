#pragma once

#include <string>
#include <vector>

namespace faltung
{
/** What a POSIX shell makes of * and ? in any part of a name, for Windows, whose shells leave that to the program.
   Letter case counts as it does for the system's files. A name that has neither comes back as it is. Throws Error if
   nothing matches.
*/
std::vector<std::string> expandWildcards (const std::string& name);
} // namespace faltung
