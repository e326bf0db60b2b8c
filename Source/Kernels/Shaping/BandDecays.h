#pragma once

#include "Kernels/Shaping/BandEnvelope.h"
#include "Settings/Settings.h"

#include <map>

namespace faltung
{
/** The octave bands beyond each crossover. Splitting them is most of the work, and they serve for any decay. */
struct KeptOctaves
{
    using Side = std::optional<std::vector<std::pair<ImpulseResponse, BandEnvelope>>>;
    Side low, high;
    double lowHz = 0, highHz = 0;         ///< The crossovers that they were split for.
    std::map<double, double> decayFrames; ///< The measured T20 of the octave around each center.
};

/** Plays the envelope of each octave beyond a crossover slower or faster, and leaves its sound in place. That scales a
    decay of any shape, and a noise floor stays at its level, since a level envelope is the same at any speed.

    An envelope does not tell all: a strong direct sound, a lump or a louder neighbor can set an octave's T20. So the
    result is measured, and an octave that misses is corrected.

    An IR that `isClean` has neither noise nor a direct sound, and needs no correction. `kept` is empty, or comes from
    a call with the same IR.
*/
void scaleBandDecays (ImpulseResponse&, const Settings&, bool isClean, KeptOctaves& kept);

inline bool changesBandDecays (const Settings& settings) noexcept
{
    return settings.decayLow.ratio() != 1 || settings.decayHigh.ratio() != 1;
}
} // namespace faltung
