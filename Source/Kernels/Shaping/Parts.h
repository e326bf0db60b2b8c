#pragma once

#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

/** The direct sound, the early reflections and the late reverberation. */
namespace faltung
{
/** The borders of the parts, in frames, which may be past the IR's end. The early part may be empty. */
struct Parts
{
    Parts (const ImpulseResponse&, const Quantity& earlyTime);

    double peak, directEnd, earlyEnd;
};

/** Applies the gains of the three parts. The crossfades are centered on the borders, and their gains add up to 1. */
void balanceParts (ImpulseResponse&, const Settings&);

inline bool changesParts (const Settings& settings) noexcept
{
    return settings.direct.factor() != 1 || settings.early.factor() != 1 || settings.late.factor() != 1;
}
} // namespace faltung
