#pragma once

#include "Engine/faltung/Kernel.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>

/** Test signals, and the definitions that results are held against. Nothing here uses the code under test. */
namespace faltung::test
{
using Signal = std::vector<double>;
using Signals = std::vector<Signal>;

/** White, between -1 and 1, and exact in single precision. */
inline Signal noise (std::size_t frames, unsigned seed)
{
    std::mt19937 random (seed);
    Signal signal (frames);

    for (auto& sample : signal)
        sample = static_cast<double> (random() >> 8) * 0x1p-23 - 1;

    return signal;
}

inline Signals noises (std::size_t channels, std::size_t frames, unsigned seed)
{
    Signals signals;

    while (signals.size() < channels)
        signals.push_back (noise (frames, 1000 * seed + static_cast<unsigned> (signals.size())));

    return signals;
}

/** Noise that falls by 60 dB in `rt60Frames`. */
inline Signal decayingNoise (std::size_t frames, double rt60Frames, unsigned seed)
{
    auto signal = noise (frames, seed);

    for (std::size_t n = 0; n < frames; ++n)
        signal[n] *= std::pow (10.0, -3 * static_cast<double> (n) / rt60Frames);

    return signal;
}

inline Signal impulse (std::size_t frames, std::size_t at = 0)
{
    Signal signal (frames);
    signal[at] = 1;
    return signal;
}

inline Signal sine (std::size_t frames, double cyclesPerFrame, double amplitude = 1)
{
    Signal signal (frames);

    for (std::size_t n = 0; n < frames; ++n)
        signal[n] = amplitude * std::sin (2 * std::numbers::pi * cyclesPerFrame * static_cast<double> (n));

    return signal;
}

inline Signal slice (const Signal& signal, std::size_t first, std::size_t count = SIZE_MAX)
{
    return { signal.data() + first, signal.data() + first + std::min (count, signal.size() - first) };
}

/** Summed in two levels, so that its own rounding stays far below that of the double-precision engine. */
Signal convolveDirectly (const Signal& a, const Signal& b);

/** The first `frames` frames of each output. */
Signals convolveDirectly (const Kernel&, const Signals& inputs, std::size_t frames);

/** The RMS of the difference against that of `expected`, in dB. Infinite if the lengths differ. */
double errorDb (const Signal& actual, const Signal& expected);

/** That of the worst channel. */
double errorDb (const Signals& actual, const Signals& expected);

double peakOf (const Signal&);
double energyOf (const Signal&);

std::complex<double> responseAt (const Signal& taps, double cyclesPerFrame);

inline double gainDbAt (const Signal& taps, double hertz, double rate)
{
    return 20 * std::log10 (std::abs (responseAt (taps, hertz / rate)));
}

/** Noise on every path. */
Kernel noiseKernel (std::size_t inputs, std::size_t outputs, std::size_t taps, unsigned seed);

/** Channels of floats, as audio calls take them. */
struct Block
{
    explicit Block (const Signals&);

    std::size_t frames() const { return channels.front().size(); }
    float* const* from (std::size_t frame);
    Signals signals (std::size_t count = SIZE_MAX) const;

    std::vector<std::vector<float>> channels;
    std::vector<float*> pointers;
};
} // namespace faltung::test
