#include "Kernels/Shaping/Normalize.h"

#include "Kernels/Measuring/Level.h"

#include <cmath>

namespace faltung
{
namespace
{
/** The resonances of a real room or spring stay below this. */
constexpr double highestUsualGainDb = 36;
} // namespace

double normalize (ImpulseResponse& ir, Normalize mode, double highestHz, double outputs, Warnings& warnings)
{
    if (mode == Normalize::none || (mode == Normalize::automatic && ir.isCoefficients))
        return 0;

    const auto gain = mode == Normalize::peak ? PowerGain {} : powerGain (ir, highestHz);
    const auto level = mode == Normalize::peak ? largestMagnitude (ir) : std::sqrt (gain.pink / outputs);

    if (const Fix none { "normalize", "none", "keeps its level" }; ! (level > 1e-9 * ir.peak()))
        throw Error ("{}: it is silent in the audible band, so it has no loudness to normalize", ir.name)
            .withFixes ({ none })
            .withFallback (none);

    if (const auto largestDb = toDecibels (std::sqrt (gain.largest) / level); largestDb > highestUsualGainDb)
        warnings
            .add ("{}: little of it is heard, so at full loudness it has a gain of {:+.0f} dB at {:.0f} Hz", ir.name,
                  largestDb, gain.largestHz)
            .fixes = { { "normalize", "peak", "keeps the gain at 0 dB or below" } };

    ir.scale (1 / level);
    return toDecibels (1 / level);
}
} // namespace faltung
