#include "Kernels/Shaping/MinimumPhase.h"

#include <algorithm>

namespace faltung
{
Taps FilterDesigner::filterWith (const std::vector<double>& power, bool isOneOfMany)
{
    cepstrum.setPower (power);
    const auto* whole = isOneOfMany ? nullptr : cepstrum.minimumPhase().data();
    const auto slack = 1e-10 * *std::max_element (power.begin(), power.end());
    const auto audible =
        std::min (static_cast<std::size_t> (40 / rate * static_cast<double> (power.size())), power.size());

    for (auto frames = transform.bins() / 16;; frames *= 2)
    {
        ImpulseResponse filter { { isOneOfMany ? cepstrum.minimumPhaseStart (frames) : Taps (whole, whole + frames) } };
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

    // Finding only the start takes half the time. It lacks the little that wraps around in the whole signal, so IRs of
    // up to four paths keep the whole, and with it their stored sound.
    for (const auto takesStart = ir.isWide() && 16 * frames <= cepstrum.samples(); auto& taps : ir.channels)
    {
        cepstrum.setSignal (taps);

        if (takesStart)
            taps = cepstrum.minimumPhaseStart (frames);
        else
            std::copy_n (cepstrum.minimumPhase().begin(), frames, taps.begin());
    }
}
} // namespace faltung
