#include "Kernels/Shaping/MinimumPhase.h"

#include <algorithm>

namespace faltung
{
Taps FilterDesigner::filterWith (const std::vector<double>& power)
{
    const auto whole = cepstrum.minimumPhaseWith (power);
    const auto slack = 1e-10 * *std::max_element (power.begin(), power.end());
    const auto audible =
        std::min (static_cast<std::size_t> (40 / rate * static_cast<double> (power.size())), power.size());

    for (auto frames = transform.bins() / 16;; frames *= 2)
    {
        ImpulseResponse filter { { Taps (whole.data(), whole.data() + frames) } };
        fadeOut (filter, frames / 2);

        if (frames == transform.bins())
            return std::move (filter.channels.front());

        const auto actual = transform.power (filter.channels.front());

        if (std::equal (actual.data() + audible, actual.data() + actual.size(), power.data() + audible,
                        [slack] (double is, double wanted)
                        { return std::abs (is - wanted) <= 0.023 * wanted + slack; }))
            return std::move (filter.channels.front());
    }
}

void makeMinimumPhase (ImpulseResponse& ir)
{
    // Zeros near the unit circle give a long cepstrum, which wraps around. Short IRs can afford much room for it.
    const auto frames = ir.frames();
    const auto generous = std::clamp<std::size_t> (64 * frames, 1 << 16, 1 << 21);
    Cepstrum cepstrum (std::max (generous, (frames > (1 << 21) ? 2 : 4) * frames));

    for (auto& taps : ir.channels)
        std::copy_n (cepstrum.minimumPhaseOf (taps).begin(), frames, taps.begin());
}
} // namespace faltung
