#pragma once

#include "Kernels/Sources/Source.h"

namespace faltung
{
/** Every decision about channels that a kernel needs. */
struct RoutePlan
{
    Route first, second;
    Wiring wiring;        ///< The wiring of both IRs together.
    ChannelLayout output; ///< The layout of the kernel's outputs.

    /** Takes the dry signal to the host's output, or else to the kernel's. Nothing if a layout is not known. */
    std::optional<ChannelMatrix> dry;
    Warnings warnings;
};

/** Plans from the sources' formats alone, without their taps. There has to be a first source. Throws Error if they do
    not fit the audio or each other.
*/
RoutePlan planRoutes (const Settings&, const Sources&, const Buses&);
} // namespace faltung
