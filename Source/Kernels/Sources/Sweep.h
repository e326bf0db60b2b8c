#pragma once

#include "Kernels/Response.h"

namespace faltung
{
/** A sine at half of full scale that spends the same time on each octave, with short fades at its ends. */
Response makeSweep (std::size_t frames, double fromHz, double toHz, double rate);
} // namespace faltung
