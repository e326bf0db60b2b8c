#pragma once

#include "Kernels/Response.h"

namespace faltung
{
/** A sine at half of full scale that spends the same time on each octave, with short fades at its ends. */
Response makeSweep (std::size_t frames, double fromHz, double toHz, double rate);

/** The response of the system that turned the sweep's first channel into each channel of the recording.

    Its level is absolute and tap 0 is no delay. Distortion falls before tap 0, and is left out. Without `frames` it is
    as long as the recording outlasts the sweep. Throws Error if the two do not belong together.
*/
Response deconvolve (const Response& recording, const Response& sweep, std::optional<std::size_t> frames);

/** The share of the recording's energy that the sweep through the response accounts for. */
double explainedShare (const Response& recording, const Response& sweep, const Response& response);
} // namespace faltung
