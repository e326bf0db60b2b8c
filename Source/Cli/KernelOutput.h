#pragma once

#include "Cli/Command.h"
#include "Kernels/ImpulseResponse.h"

/** How `kernel` and `match` write their taps. */
namespace faltung
{
/** Adds --output, --bits, --taps, --force and --quiet. */
std::vector<Flag> withKernelOutputFlags (std::vector<Flag>);

std::optional<double> rateFrom (const Arguments&);

/** Brings the IR to --taps, lowers it if it would clip at --bits, and writes it. Returns the gain of that, in
    decibels. An IR that isCoefficients is a designed filter, and gets a warning if --taps changes its response.
*/
double writeTaps (const Arguments&, const std::string& output, ImpulseResponse&, Overwrite);
} // namespace faltung
