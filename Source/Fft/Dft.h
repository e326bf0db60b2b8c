#pragma once

#include "Fft/Pointwise.h"
#include "Fft/Transform.h"

#include <span>

namespace faltung
{
using Spectrum = std::vector<std::complex<double>>;

/** X[k] = the sum of x[n] exp (-2 pi i k n / N), for any N. */
Spectrum dft (std::span<const std::complex<double>>);

/** Undoes dft(), the factor 1 / N included. */
Spectrum inverseDft (std::span<const std::complex<double>>);

/** A real value for each bin of a RealSpectrum, in the transform's own order. Sorting them takes as long as the
    transform does, so work that treats all bins alike leaves them so.
*/
struct UnsortedBins
{
    std::vector<double> values;
};

/** The spectrum of a real signal, in order of frequency, for analysis and for designing filters.

    Bin k of N lies at (k + 1/2) / N of the Nyquist frequency, so none is at 0 Hz or at Nyquist. Time is 2N samples
    long, and what passes one end comes in at the other with its sign changed.
*/
class RealSpectrum
{
public:
    /** With room for at least this many samples. */
    explicit RealSpectrum (std::size_t minSamples);

    std::size_t bins() const noexcept { return transform.points(); }
    std::size_t samples() const noexcept { return 2 * bins(); }
    double hertz (std::size_t bin, double rate) const noexcept
    {
        return (static_cast<double> (bin) + 0.5) * rate / static_cast<double> (samples());
    }

    Spectrum analyze (std::span<const double> signal);
    std::vector<double> synthesize (const Spectrum&);

    /** The signal with each bin multiplied by its gain. */
    std::vector<double> filter (std::span<const double> signal, const UnsortedBins& gains);

    /** For a signal of up to samples() samples. */
    UnsortedBins squaredMagnitudes (std::span<const double> signal);

    /** The squared magnitudes, for a signal of any length. One longer than samples() / 2 is taken in overlapping
        windows whose powers add up, which smooths the result over a bin or two and stays in the processor's cache.
    */
    UnsortedBins unsortedPower (std::span<const double> signal);
    std::vector<double> power (std::span<const double> signal) { return sorted (unsortedPower (signal)); }

    /** These convert to the order of frequency, and from it. */
    std::vector<double> sorted (const UnsortedBins&) const;
    UnsortedBins unsorted (std::span<const double> values);

    /** The index of a bin in UnsortedBins. */
    std::size_t placeOf (std::size_t bin) const noexcept
    {
        const auto position = positions[bin % 2 == 0 ? bin / 2 : bins() - 1 - bin / 2];
        return (position + (position & (transform.imaginaryOffset() - 1))) / 2;
    }

private:
    void forward (std::span<const double> signal);
    std::vector<double> inverse();

    Pointwise pointwise = Pointwise::get();
    Transform<double> transform;
    std::vector<std::uint32_t> positions;
    AlignedBuffer<double> work;

    // These are made when they are first needed.
    std::vector<double> window;
    std::vector<std::uint32_t> binAtPlace;
};
} // namespace faltung
