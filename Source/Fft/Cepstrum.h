#pragma once

#include "Fft/Logarithms.h"
#include "Fft/Transform.h"

#include <map>
#include <span>

namespace faltung
{
/** Finds the minimum-phase signal that has a magnitude response, by folding the cepstrum onto positive time.

    Its samples and bins are those of a RealSpectrum of the same size. Magnitudes more than 200 dB below the largest
    count as that much.
*/
class Cepstrum
{
public:
    explicit Cepstrum (std::size_t minSamples);

    std::size_t samples() const noexcept { return transform.spectrumSize(); }

    /** Takes the magnitude response of this signal. */
    void setSignal (std::span<const double> signal);

    /** Takes these squared magnitudes, one for each bin. */
    void setPower (std::span<const double> power);

    /** The whole signal, of samples() samples. It uses the magnitudes up, and is valid until they are set again. */
    std::span<const double> minimumPhase();

    /** Its first `count` samples, which may be half of samples() at most. Their cost goes by `count` alone. */
    std::vector<double> minimumPhaseStart (std::size_t count);

private:
    void foldSpectrum();
    void forward (std::size_t count);
    void inverse();

    Logarithms logarithms = Logarithms::get();
    Transform<double> transform;
    std::vector<std::uint32_t> binAt; ///< For the real parts of a spectrum. Found when it is first needed.
    AlignedBuffer<double> time, spectrum;
    bool isSilent = false;
    std::map<std::size_t, std::unique_ptr<Cepstrum>> smaller; ///< For minimumPhaseStart(), by its count.
};
} // namespace faltung
