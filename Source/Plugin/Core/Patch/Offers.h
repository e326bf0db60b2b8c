#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** A step that a response suggests, and that one click takes. */
struct Offer
{
    std::string reason, label;
    std::vector<std::pair<Param, double>> values;

    bool operator== (const Offer&) const = default;
};

/** For a patch whose source has just become a file. What was set for a correction filter must not let a room play at
   its own level, which may be 30 dB louder.
*/
void normalizeUnlessFilter (Patch&);

/** For a patch whose source has just become a file. `isOneFile` tells that it was not joined from several. */
std::vector<Offer> offersFor (const Patch&, const Layout&, bool isOneFile);
} // namespace faltung
