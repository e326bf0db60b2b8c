#pragma once

#include "Fft/Transform.h"

#include <span>

namespace faltung
{
using Spectrum = std::vector<std::complex<double>>;

/** X[k] = the sum of x[n] exp (-2 pi i k n / N), for any N. */
Spectrum dft (std::span<const std::complex<double>>);

/** Undoes dft(), the factor 1 / N included. */
Spectrum inverseDft (std::span<const std::complex<double>>);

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

    /** The squared magnitudes, for a signal of any length. One longer than samples() / 2 is taken in overlapping
        windows whose powers add up, which smooths the result over a bin or two and stays in the processor's cache.
    */
    std::vector<double> power (std::span<const double> signal);

private:
    void forward (std::span<const double> signal);

    Transform<double> transform;
    std::vector<std::uint32_t> positions;
    AlignedBuffer<double> work;
    std::vector<double> window; ///< Made when it is first needed.
};
} // namespace faltung
