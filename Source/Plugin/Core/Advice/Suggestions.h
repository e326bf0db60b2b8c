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

/** Call it after loading a file. It turns normalizing back on unless the file is a correction filter, since a room at
    its own level may be 30 dB louder.
*/
void normalizeUnlessFilter (Patch&);

/** Suggestions for a file that has just been loaded. `isOneFile` is false if it was joined from several. */
std::vector<Suggestion> suggestionsFor (const Patch&, const HostLayout&, bool isOneFile);
} // namespace faltung
