#pragma once

#include "Fft/Logarithms.h"
#include "Fft/Transform.h"

#include <span>

namespace faltung
{
/** Finds minimum-phase signals, by folding the cepstrum onto positive time.

    Its samples and bins are those of a RealSpectrum of the same size. A result has samples() samples, and is valid
    until the next call. Magnitudes more than 200 dB below the largest count as that much.
*/
class Cepstrum
{
public:
    explicit Cepstrum (std::size_t minSamples);

    std::size_t samples() const noexcept { return transform.spectrumSize(); }

    /** The minimum-phase signal that has the magnitude response of this one. */
    std::span<const double> minimumPhaseOf (std::span<const double> signal);

    /** The minimum-phase signal that has these squared magnitudes, one for each bin. */
    std::span<const double> minimumPhaseWith (std::span<const double> power);

private:
    std::span<const double> fold();
    void forward (std::size_t count);
    void inverse();

    Logarithms logarithms = Logarithms::get();
    Transform<double> transform;
    std::vector<std::uint32_t> binAt; ///< For the real parts of a spectrum. Found when it is first needed.
    AlignedBuffer<double> time, spectrum;
};
} // namespace faltung
