#pragma once

#include "Kernels/Shaping/BandEnvelope.h"
#include "Settings/Settings.h"

/** --decay, --decay-low and --decay-high. */
namespace faltung
{
/** The decay of a response as it came, in the time of the stretched one. */
struct Reverberation
{
    double seconds = 0, secondsAboveNoise = 0;
    bool isRough = false; ///< There is neither a T30 nor a T20.
};

/** A response that `isClean` has neither noise nor a direct sound. */
Reverberation measureReverberation (const Response&, bool isClean, double stretch);

/** By an exponential, which stops gaining where the response sinks into its noise. */
void scaleDecay (Response&, const Reverberation&, double factor);

/** The octaves beyond each crossover that has been in use. They hold for any shares, and splitting is most of the work.
 */
struct KeptOctaves
{
    using Side = std::optional<std::vector<std::pair<Response, BandEnvelope>>>;
    Side low, high;
};

/** Plays the envelope of each octave beyond a crossover slower or faster, and leaves its sound in place. That scales a
    decay of any shape, and a noise floor stays at its level, since a level envelope is the same at any speed.
    `kept` may be null. Else it is empty, or from a call with the same response and crossovers.
*/
void scaleBandDecays (Response&, const Settings&, KeptOctaves* kept);

inline bool changesBandDecays (const Settings& settings) noexcept
{
    return settings.decayLow.share() != 1 || settings.decayHigh.share() != 1;
}
} // namespace faltung
