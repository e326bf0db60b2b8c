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

/** The route of a plate or a spring: from each input to both outputs, or diffuseRoute() where that has one. */
Route twoPickupRoute (const Settings&, const Buses&, Warnings&);

/** The input's layout for a model. Few files say that they are AmbiX, so the routing setting can say it. */
ChannelLayout inputOfRoom (const Settings&, const Buses&, Warnings&);

/** The power of one ambisonic channel in a diffuse field, relative to W. */
double diffusePower (const ChannelLayout&, std::size_t channel);
} // namespace faltung
