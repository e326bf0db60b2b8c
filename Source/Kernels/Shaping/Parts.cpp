#include "Kernels/Shaping/Parts.h"

#include "Base/Checkpoint.h"
#include "Kernels/Measuring/Span.h"

namespace faltung
{
Parts::Parts (const ImpulseResponse& ir, const Quantity& earlyTime)
    : peak (static_cast<double> (Landmarks (ir).directPeak (ir))), directEnd (peak + directSeconds * ir.rate),
      earlyEnd (std::max (directEnd, peak + earlyTime.frames (ir.rate)))
{}

void balanceParts (ImpulseResponse& ir, const Settings& settings)
{

    const auto direct = settings.direct.factor(), early = settings.early.factor(), late = settings.late.factor();
    const Parts parts (ir, settings.earlyTime);
    const auto firstFade = 0.001 * ir.rate;
    const auto secondFade = std::clamp (parts.earlyEnd - parts.directEnd, firstFade, 0.005 * ir.rate);
    const auto past = [] (double frame, double border, double fade)
    { return frame > border - fade / 2 ? halfCosine ((frame - border) / fade + 0.5) : 0; };

    const auto lateFrom =
        static_cast<std::size_t> (std::min (parts.earlyEnd + secondFade, static_cast<double> (ir.frames())));

    for (std::size_t n = 0; n < lateFrom; ++n)
    {
        const auto afterDirect = past (static_cast<double> (n), parts.directEnd, firstFade);
        const auto afterEarly = past (static_cast<double> (n), parts.earlyEnd, secondFade);
        ir.scaleFrame (n, direct * (1 - afterDirect) + early * (afterDirect - afterEarly) + late * afterEarly);
    }

    for (auto& taps : ir.channels)
        forEachIndex (taps.size() - lateFrom, [&taps, lateFrom, late] (std::size_t n) { taps[lateFrom + n] *= late; });

    // Silence would cost as much as sound in all that follows.
    if (late == 0)
        ir.resize (std::max<std::size_t> (lateFrom, 1));
}
} // namespace faltung
