#include "Kernels/Shaping/MinimumPhase.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** Ones, of which the second half fades out. */
Taps fadingWindow (std::size_t frames)
{
    ImpulseResponse window { { Taps (frames, 1) } };
    fadeOut (window, frames / 2);
    return std::move (window.channels.front());
}
} // namespace

Taps FilterDesigner::filterWith (const std::vector<double>& power, bool isOneOfMany)
{
    const auto wanted = transform.unsorted (power);
    cepstrum.setPower (wanted);
    const auto* whole = isOneOfMany ? nullptr : cepstrum.minimumPhase().data();

    for (auto frames = transform.bins() / 16;; frames *= 2)
    {
        auto filter = isOneOfMany ? cepstrum.minimumPhaseStart (frames) : Taps (whole, whole + frames);
        auto& window = windows[frames];

        if (window.empty())
            window = fadingWindow (frames);

        std::transform (filter.begin(), filter.end(), window.begin(), filter.begin(), std::multiplies());

        if (frames == transform.bins() || matches (filter, wanted))
            return filter;
    }
}

bool FilterDesigner::matches (const Taps& filter, const UnsortedBins& wanted)
{
    const auto slack = 1e-10 * largestTap (wanted.values);
    const auto inaudible =
        std::min (static_cast<std::size_t> (40 / rate * static_cast<double> (transform.bins())), transform.bins());
    auto actual = transform.unsortedPower (filter).values;

    for (std::size_t k = 0; k < inaudible; ++k)
        actual[transform.placeOf (k)] = wanted.values[transform.placeOf (k)];

    return std::equal (actual.begin(), actual.end(), wanted.values.begin(),
                       [slack] (double is, double goal) { return std::abs (is - goal) <= 0.023 * goal + slack; });
}

void makeMinimumPhase (ImpulseResponse& ir)
{
    // Zeros near the unit circle give a long cepstrum, which wraps around. Short IRs can afford much room for it.
    const auto frames = ir.frames();
    const auto generous = std::clamp<std::size_t> (64 * frames, 1 << 16, 1 << 21);

    const auto convertGroup = [&] (std::span<Taps> group)
    {
        Cepstrum cepstrum (std::max (generous, (frames > (1 << 21) ? 2 : 4) * frames));

        // Finding only the start takes half the time. It lacks the little that wraps around in the whole signal, so IRs
        // of up to four paths keep the whole, and with it their stored sound.
        for (const auto takesStart = ir.isWide() && 16 * frames <= cepstrum.samples(); auto& taps : group)
        {
            cepstrum.setSignal (taps);

            if (takesStart)
                taps = cepstrum.minimumPhaseStart (frames);
            else
                std::copy_n (cepstrum.minimumPhase().begin(), frames, taps.begin());
        }
    };

    inChannelGroups (ir, convertGroup);
}
} // namespace faltung
