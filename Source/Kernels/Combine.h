#pragma once

#include "Kernels/Routing/Route.h"

/** From one or two sources to the one IR that is shaped. */
namespace faltung
{
/** With their channels picked, their tails extended, and one wiring and rate. The second is ready to be blended: it has
   the first's length, loudness and timing. In series the first holds both, and the second is empty, as it is if there
   is none.
*/
struct WiredSources
{
    ImpulseResponse first, second;
    Wiring wiring;
    Warnings warnings;
};

/** `second` may be null. An IR that states no rate, and gets none from the settings, has `audioRate`. Throws
 * Error. */
WiredSources wireSources (const ImpulseResponse& first, const ImpulseResponse* second, const Settings&,
                          double audioRate, const Buses&);

/** Puts that share of the second into the first, if there is a second. */
void blend (ImpulseResponse& first, const ImpulseResponse& second, double fraction);

double rateOf (const ImpulseResponse&, const Settings&, double otherwise);
} // namespace faltung
