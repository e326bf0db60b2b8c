#pragma once

#include "Kernels/Sources/Source.h"

namespace faltung
{
/** The steel plate of `plate`. Projects store its settings and not its taps, so these must never change. */
std::shared_ptr<const Source> plateSource (const Settings&);
} // namespace faltung
