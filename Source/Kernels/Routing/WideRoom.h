#pragma once

#include "Kernels/Routing/Route.h"

/** The room on more than two channels. */
namespace faltung
{
/** Whether the settings have a room, and it needs more channels than its usual two. */
bool needsWideRoom (const Settings&, const Buses&);

/** Gives the stereo room a channel of its own for each path.

    Each speaker is fed by its own input, or by the side of a stereo input that it stands on, and LFE stays dry. In
    ambisonics a sound from any direction sets off the same diffuse field, so W feeds all.
*/
Wiring widenRoom (ImpulseResponse& room, const Settings&, const Buses&, Warnings&);
} // namespace faltung
