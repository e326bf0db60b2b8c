#pragma once

#include "Kernels/Sources/Source.h"

namespace faltung
{
/** The spring tank of `spring`. Projects store its settings and not its taps, so these must never change. */
std::shared_ptr<const Source> springSource (const Settings&);
} // namespace faltung
