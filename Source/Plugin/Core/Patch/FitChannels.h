#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** Sets the routing and the channel lists of the settings, so that their sources play in the host's layout.

    The routing is the one that the parameters ask for, if it can apply. Mono and stereo can play any audio file,
    since channels that have no place are dropped. A wide bus and a filter set follow the command's rules, and may not
   fit.
*/
void fitChannels (Settings&, const Sources&, const ParameterSet&, const HostLayout&);
} // namespace faltung
