#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** A second-order filter section. Frequencies are fractions of the sample rate, below one half. */
struct Biquad
{
    static constexpr double highestFrequency = 0.499;

    double b0, b1, b2, a1, a2;

    /** The bilinear transform of (n2 s^2 + n1 s + n0) / (s^2 + d1 s + d0). */
    static Biquad fromAnalog (double n2, double n1, double n0, double d1, double d0);

    /** The sections of a Butterworth filter of an even order. */
    static std::vector<Biquad> lowPass (double frequency, int order);
    static std::vector<Biquad> highPass (double frequency, int order);

    /** Butterworth's too, of twice an odd order. */
    static std::vector<Biquad> bandPass (double center, double octaves, int order = 6);

    /** The steepest shelves that do not overshoot. They have half of their gain in decibels at `frequency`. */
    static Biquad lowShelf (double frequency, double gainDb);
    static Biquad highShelf (double frequency, double gainDb);

    /** A bell of Q 1, measured between the frequencies that get half of its gain in decibels. */
    static Biquad bell (double frequency, double gainDb);

    /** The frames in which its ringing falls by 160 dB. */
    double ringFrames() const;

    void apply (ImpulseResponse&) const;
};

/** An eighth-order Butterworth low-pass, forward and then backward. It shifts nothing in time and falls by 96 dB an
   octave, and what it takes away is the high-pass of the same kind. `out` has the size of `in`.
*/
void zeroPhaseLowPass (const ImpulseResponse& in, ImpulseResponse& out, double hertz);
} // namespace faltung
