#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Response.h"

namespace faltung
{
struct Capture
{
    Response response;
    double lowHz = 0, highHz = 0; ///< What the sweep covers.
    Warnings warnings;            ///< Why the response may not be the system's.
};

struct CaptureOptions
{
    std::optional<std::size_t> frames;       ///< Default: as long as the recording outlasts the sweep.
    std::optional<std::size_t> sweepChannel; ///< From 0. Default: the one with the most energy.
};

/** The response of the system that turned the sweep into each channel of the recording, at the recording's rate.
    Its level is absolute, and tap 0 is no delay. Throws Error if the two cannot belong together.
*/
Capture deconvolve (const Response& recording, const Response& sweep, const CaptureOptions& = {});
} // namespace faltung
