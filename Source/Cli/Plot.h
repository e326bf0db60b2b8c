#pragma once

#include "Cli/Measurement.h"

namespace faltung
{
/** Envelope, magnitude response and decay curve, one above the other. */
std::string plotAsSvg (const Measurement&);
} // namespace faltung
