#pragma once

#include "Render/Finishing/MeasuredRender.h"

/** --level and --tail -60dB: what can be decided only once the whole result is known. */
namespace faltung
{
struct LevelTarget
{
    enum class Measure : std::uint8_t
    {
        inputEnergy,
        loudness,
        truePeak
    };

    Measure measure = Measure::inputEnergy;
    double decibels = 0; ///< LUFS or dBTP.
};

/** Cuts it 20 ms after it has last been within that many decibels of its peak, but not before the input's end. */
void trimTail (MeasuredRender&, double decibels, double rate);

/** Nothing for silence, which has no level. */
std::optional<double> levelGainDb (MeasuredRender&, const LevelTarget&, const AudioFormat&, const SpeakerLayout&);
} // namespace faltung
