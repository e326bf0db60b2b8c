#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** Returns the routing that an IR needs in a layout, which is the one that the parameters ask for if it can be.

    Mono and stereo can play any audio file, since channels that have no place are dropped from `picked`. A wide bus
    and a filter set go by the command's rules, and may not fit.
*/
Routing fitChannels (std::vector<std::size_t>& picked, const ImpulseResponse&, const ParameterSet&, const HostLayout&);
} // namespace faltung
