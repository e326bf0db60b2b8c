#pragma once

#include "Fft/Cepstrum.h"
#include "Fft/Dft.h"
#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** Makes the shortest minimum-phase filter that has a power spectrum to 0.1 dB, from 20 Hz up and down to 100 dB below
    its highest point. It has no more taps than there are bins.
*/
class FilterDesigner
{
public:
    FilterDesigner (std::size_t minSamples, double itsRate)
        : transform (minSamples), cepstrum (minSamples), rate (itsRate)
    {}

    /** `power` has a value for each bin of `transform`. For a path of a wide set, `isOneOfMany` takes a quicker way,
        whose taps differ by about -100 dB.
    */
    Taps filterWith (const std::vector<double>& power, bool isOneOfMany = false);

    RealSpectrum transform;

private:
    /** Whether the filter has that power spectrum, closely enough. */
    bool matches (const Taps& filter, const UnsortedBins& wanted);

    Cepstrum cepstrum;
    double rate;
    std::map<std::size_t, Taps> windows; ///< The fade-out for each length that was tried.
};

/** Makes each channel minimum phase: it keeps its length and magnitude response, and its energy comes as early as it
    can.
*/
void makeMinimumPhase (ImpulseResponse&);
} // namespace faltung
