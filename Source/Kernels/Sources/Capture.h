#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"

namespace faltung
{
struct Capture
{
    ImpulseResponse ir;
    double lowHz = 0, highHz = 0; ///< What the sweep covers.
    Warnings warnings;            ///< Why the IR may not be the system's.
};

struct CaptureOptions
{
    std::optional<std::size_t> frames;       ///< Default: as long as the recording outlasts the sweep.
    std::optional<std::size_t> sweepChannel; ///< Counted from 0. The default is the channel with the most energy.
};

/** The IR of the system that turned the sweep into each channel of the recording, at the recording's rate.
    Its level is absolute, and tap 0 is no delay. Throws Error if the two cannot belong together.
*/
Capture deconvolve (const ImpulseResponse& recording, const ImpulseResponse& sweep, const CaptureOptions& = {});
} // namespace faltung
