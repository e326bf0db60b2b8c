#pragma once

#include "Fft/Dft.h"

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

    /** Takes these squared magnitudes. */
    void setPower (const UnsortedBins&);

    /** The whole signal, of samples() samples. It uses the magnitudes up, and is valid until they are set again. */
    std::span<const double> minimumPhase();

    /** Its first `count` samples, which may be half of samples() at most. Their cost goes by `count` alone. */
    std::vector<double> minimumPhaseStart (std::size_t count);

private:
    /** What minimumPhaseStart() keeps for one count. */
    struct Start
    {
        std::unique_ptr<Cepstrum> smaller;
        std::vector<double> decay;
    };

    void foldSpectrum();
    void forward (std::size_t count);
    void inverse();

    Pointwise pointwise = Pointwise::get();
    Transform<double> transform;
    AlignedBuffer<double> time, spectrum;
    bool isSilent = false;
    std::map<std::size_t, Start> starts;
};
} // namespace faltung
