#pragma once

#include "Kernels/Shaping/BandEnvelope.h"
#include "Settings/Settings.h"

#include <map>

/** --decay-low and --decay-high. */
namespace faltung
{
/** The octaves beyond each crossover that has been in use. They hold for any shares, and splitting is most of the work.
 */
struct KeptOctaves
{
    using Side = std::optional<std::vector<std::pair<ImpulseResponse, BandEnvelope>>>;
    Side low, high;
    std::map<double, double> decayFrames; ///< The measured T20 of the octave around each center.
};

/** Plays the envelope of each octave beyond a crossover slower or faster, and leaves its sound in place. That scales a
    decay of any shape, and a noise floor stays at its level, since a level envelope is the same at any speed.

    An envelope does not tell all: a strong direct sound, a lump or a louder neighbor can set an octave's T20. So the
    result is measured, and an octave that misses is corrected.

    `kept` may be null. Else it is empty, or from a call with the same IR and crossovers.
*/
void scaleBandDecays (ImpulseResponse&, const Settings&, KeptOctaves* kept);

inline bool changesBandDecays (const Settings& settings) noexcept
{
    return settings.decayLow.ratio() != 1 || settings.decayHigh.ratio() != 1;
}
} // namespace faltung
