#include "Kernels/Shaping/Decays.h"

#include "Kernels/Measuring/Decay.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace faltung
{
Reverberation measureReverberation (const ImpulseResponse& ir, bool isClean)
{
    const DecayCurve curve (ir, isClean ? DecaySpan::whole (ir) : DecaySpan::find (ir));
    const auto seconds = curve.reverberationTime();
    return { seconds ? *seconds : curve.roughReverberationTime(), static_cast<double> (curve.frames()) / ir.rate,
             ! seconds };
}

void scaleDecay (ImpulseResponse& ir, const Reverberation& measured, double factor)
{
    if (measured.seconds <= 0)
        return;

    const auto perFrame = std::exp (3 * std::numbers::ln10 * (1 - 1 / factor) / (measured.seconds * ir.rate));
    const auto most = std::min (1e6, std::max (1.0, std::pow (perFrame, measured.secondsAboveNoise * ir.rate)));
    double gain = 1;

    for (auto n = Landmarks (ir).arrival; n < ir.frames(); ++n)
    {
        ir.scaleFrame (n, gain);
        gain = gain < 1e-30 ? 0 : std::min (gain * perFrame, most);
    }
}
} // namespace faltung
