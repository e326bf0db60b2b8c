#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** A change of parameters that the notice bar offers as a button. */
struct Suggestion
{
    std::string reason, label;
    std::vector<std::pair<Param, double>> values;

    bool operator== (const Suggestion&) const = default;
};

/** For a patch whose source has just become a file. What was set for a correction filter must not let a room play at
   its own level, which may be 30 dB louder.
*/
void normalizeUnlessFilter (Patch&);

/** For a patch whose source has just become a file. `isOneFile` tells that it was not joined from several. */
std::vector<Suggestion> suggestionsFor (const Patch&, const HostLayout&, bool isOneFile);
} // namespace faltung
