#pragma once

#include "Kernels/Routing/Route.h"

namespace faltung
{
/** The route of a synthetic reverb that can make any number of uncorrelated channels, for more than two channels.
    It gives nothing where the reverb's stereo form is routed like a file.

    Each speaker is fed by its own input, or by the side of a stereo input that it stands on, and LFE stays dry. In
    ambisonics a sound from any direction excites the same diffuse field, so W feeds all channels.
*/
std::optional<Route> diffuseRoute (const Settings&, const Buses&, Warnings&);
} // namespace faltung
