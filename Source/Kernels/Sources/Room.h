#pragma once

#include "Kernels/Response.h"

#include <cstdint>

namespace faltung
{
/** Rooms are made at this rate and resampled like any response, so a room is the same room at every rate. */
inline constexpr double roomRate = 48000;

/** Up to where the decay has reached -78 dB. */
double roomFrames (double rt60Seconds);

/** A stereo room without the direct sound. `damping` is from 0 to 1. The same arguments give the same taps. */
Response makeRoom (double rt60Seconds, double damping, std::uint32_t seed);
} // namespace faltung
