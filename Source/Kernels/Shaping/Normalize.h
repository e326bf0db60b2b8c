#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Scales an IR that is not silent, and returns the gain in decibels. Loudness counts what lies below `highestHz`,
   divided among that many outputs. It warns if the result has a very high gain at some frequency.
*/
double normalize (ImpulseResponse&, Normalize, double highestHz, double outputs, Warnings&);
} // namespace faltung
