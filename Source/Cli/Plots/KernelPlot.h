#pragma once

#include "Batch/Measurement.h"

namespace faltung
{
/** Envelope and magnitude response, and of an IR its decay curve and its decay over frequency and time. */
std::string plotKernel (const Measurement&, const Settings&);
} // namespace faltung
