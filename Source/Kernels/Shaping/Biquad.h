#pragma once

#include "Kernels/Response.h"

#include <array>

namespace faltung
{
/** A second-order filter section. Frequencies are shares of the sample rate, below one half. */
struct Biquad
{
    double b0, b1, b2, a1, a2;

    static Biquad butterworthLowPass (double frequency);
    static Biquad butterworthHighPass (double frequency);

    /** A sixth-order Butterworth band-pass, an octave wide. */
    static std::array<Biquad, 3> octaveBand (double center);

    /** The frames in which its ringing falls by 160 dB. */
    double ringFrames() const;

    void apply (Response&) const;
};
} // namespace faltung
