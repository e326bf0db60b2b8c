#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** The T20 of one octave in an IR's first frames, as the frames for 60 dB; 0 if it does not fall. Unlike
    measureOctaves() it takes no noise off, and is quick enough to be called in a loop.
*/
double octaveDecayFrames (const ImpulseResponse&, double centerHz, std::size_t frames);

/** The shortest decay, in seconds, that can be told from the ringing of the octave's filter. */
inline double shortestOctaveDecay (double centerHz) noexcept
{
    return 15 / centerHz;
}
} // namespace faltung
