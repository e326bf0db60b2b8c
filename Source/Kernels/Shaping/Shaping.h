#pragma once

#include "Kernels/Response.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Applies --ir-channels. */
Response pickChannels (const Response&, const std::vector<std::size_t>& channelsFromOne);

/** The decay of a response as it came, in the time of the stretched one. */
struct Reverberation
{
    double seconds = 0, secondsAboveNoise = 0;
    bool isRough = false; ///< There is neither a T30 nor a T20.
};

/** Whether shapeEnvelopeAndTone() needs it. */
bool changesDecay (const Settings&);
Reverberation measureReverberation (const Response&, const Settings&);

/** The first half of shaping, at the response's own rate: --trim-silence, --start, --length, --stretch, --min-phase. */
void shapeTime (Response&, const Settings&);

/** The second: --decay, --reverse, --fade-in, --low-cut, --high-cut. */
void shapeEnvelopeAndTone (Response&, const Settings&, const Reverberation&);

/** At least the length that both halves give. */
double shapedLength (const Response&, const Settings&);
} // namespace faltung
