#include "Kernels/Shaping/MinimumPhase.h"

#include "Base/Checkpoint.h"

#include <algorithm>

namespace faltung
{
Spectrum withMinimumPhase (RealSpectrum& transform, Spectrum spectrum)
{
    double top = 0;

    for (const auto& bin : spectrum)
        top = std::max (top, std::norm (bin));

    if (top == 0)
        return spectrum;

    forEachIndex (spectrum.size(), [&] (std::size_t k)
                  { spectrum[k] = 0.5 * std::log (std::max (std::norm (spectrum[k]), 1e-20 * top)); });

    auto cepstrum = transform.synthesize (spectrum);
    cepstrum.resize (transform.bins());

    for (std::size_t n = 1; n < cepstrum.size(); ++n)
        cepstrum[n] *= 2;

    spectrum = transform.analyze (cepstrum);

    forEachIndex (spectrum.size(), [&] (std::size_t k)
                  { spectrum[k] = std::polar (std::exp (spectrum[k].real()), spectrum[k].imag()); });

    return spectrum;
}

void makeMinimumPhase (ImpulseResponse& ir)
{
    // Zeros near the unit circle give a long cepstrum, which wraps around. Short IRs can afford much room for it.
    const auto frames = ir.frames();
    const auto generous = std::clamp<std::size_t> (64 * frames, 1 << 16, 1 << 21);
    RealSpectrum transform (std::max (generous, (frames > (1 << 21) ? 2 : 4) * frames));

    for (auto& taps : ir.channels)
    {
        const auto all = transform.synthesize (withMinimumPhase (transform, transform.analyze (taps)));
        std::copy_n (all.begin(), frames, taps.begin());
    }
}
} // namespace faltung
