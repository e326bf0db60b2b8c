#include "Kernels/Sources/Sweep.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace faltung
{
ImpulseResponse makeSweep (std::size_t frames, double fromHz, double toHz, double rate)
{
    const auto length = static_cast<double> (frames);
    const auto framesPerNeper = length / std::log (toHz / fromHz);
    const auto fadeInFrames = std::min (rate / fromHz, length / 50),
               fadeOutFrames = std::min (0.002 * rate, length / 200);
    Taps taps (frames);

    for (std::size_t n = 0; n < frames; ++n)
    {
        const auto at = static_cast<double> (n);
        const auto phase = 2 * std::numbers::pi * fromHz / rate * framesPerNeper * std::expm1 (at / framesPerNeper);
        taps[n] = 0.5 * std::sin (phase) * halfCosine (at / fadeInFrames) * halfCosine ((length - at) / fadeOutFrames);
    }

    return { { std::move (taps) }, rate, "the sweep" };
}
} // namespace faltung
