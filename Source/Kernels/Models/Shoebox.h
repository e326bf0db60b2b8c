#pragma once

#include "Kernels/Sources/Source.h"

namespace faltung
{
/** The room of `room` and `size`. Throws Error if its geometry is impossible. Projects store its settings and not its
    taps, so these must never change.
*/
std::shared_ptr<const Source> shoeboxSource (const Settings&);
} // namespace faltung
