#pragma once

#include "Cli/Measurement.h"

namespace faltung
{
/** Envelope, magnitude response, decay curve and, of an IR, its decay over frequency and time. */
std::string plotAsSvg (const Measurement&, const Settings&);
} // namespace faltung
