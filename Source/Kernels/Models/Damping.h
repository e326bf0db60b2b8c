#pragma once

#include "Fft/Dft.h"
#include "Kernels/ImpulseResponse.h"

#include <functional>
#include <numbers>

namespace faltung
{
/** How much the natural logarithm of an amplitude falls in one reverberation time. */
inline constexpr double nepersPerRt60 = 3 * std::numbers::ln10;

/** A filter that changes with time, so that each frequency decays at a rate of its own. It works on windows of 20 ms.

    The decay that all frequencies share is left to the caller, who can apply it frame by frame.
*/
class DampingFilter
{
public:
    struct Band
    {
        double gain = 1;      ///< At tap 0.
        double extraRate = 0; ///< How many times 60 dB it falls in a second.
    };

    DampingFilter (double rate, const std::function<Band (double hertz)>&);

    void apply (Taps& taps) { run (taps, 0); }

    /** For noise that has that energy in a second. By chance its narrow, low octaves swell and sink, and would miss
       their decay time. So this also evens them out.
    */
    void applyToNoise (Taps& taps, double energyPerSecond)
    {
        run (taps, energyPerSecond * static_cast<double> (hop) / sampleRate);
    }

private:
    void run (Taps&, double expectedPower);
    void evenOut (Spectrum&, double expectedPower) const;

    double sampleRate;
    std::size_t hop;
    RealSpectrum transform;
    std::vector<double> window, startGain, gainPerHop;
    std::vector<double> octave; ///< Of each bin that is evened out, counted from 250 Hz.
};

/** Multiplies the taps by `gain`, a decay of 60 dB in `rt60Frames`, and a fade over their last twentieth. */
void applyDecay (Taps&, double gain, double rt60Frames);
} // namespace faltung
