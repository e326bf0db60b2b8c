#pragma once

#include "Kernels/Routing/Wiring.h"

/** Makes one IR of two, which have the same rate. */
namespace faltung
{
/** Repeats channels and adds silent ones, so that an IR with the wiring `from` fits the wider wiring `to`. */
void rewire (ImpulseResponse&, const Wiring& from, const Wiring& to);

/** Convolves every way through the first IR and then the second. `both` is their wiringOfSeries(). */
ImpulseResponse inSeries (const ImpulseResponse& first, const Wiring& firstWiring, const ImpulseResponse& second,
                          const Wiring& secondWiring, const Wiring& both);

/** Gives the second IR the loudness of the first, below `highestHz`, and both the same length. */
void matchForBlend (ImpulseResponse& first, ImpulseResponse& second, double highestHz);

/** Crossfades two matched IRs, from the first at a `ratio` of 0 to the second at 1. */
void blend (ImpulseResponse& first, const ImpulseResponse& second, double ratio);
} // namespace faltung
