#pragma once

#include "Kernels/Routing/Route.h"

namespace faltung
{
/** The paths of a room with a size: from a source for each input to a microphone for each output. */
Route roomRoute (const Settings&, const Buses&, Warnings&);
} // namespace faltung
