#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** For each octave, the energy of the first `frames` frames behind its Biquad::bandPass(), summed over the channels.
    The taps are multiplied by `unit`. Several octaves take about as long as one, since they run side by side.
*/
std::vector<Taps> energyInOctaves (const ImpulseResponse&, std::span<const double> centersHz, std::size_t frames,
                                   double unit);
} // namespace faltung
