#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** A sine at half of full scale that spends the same time on each octave, with short fades at its ends. */
ImpulseResponse makeSweep (std::size_t frames, double fromHz, double toHz, double rate);
} // namespace faltung
