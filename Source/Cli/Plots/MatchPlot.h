#pragma once

#include "Kernels/Shaping/Match.h"

namespace faltung
{
struct NamedTone
{
    const std::string& name;
    const Curve& curve;
};

/** The two tones and what the filter makes of the first, each about its mean in the band, and then the filter. */
std::string plotMatch (const NamedTone& source, const NamedTone& target, const ImpulseResponse& filter,
                       const MatchOptions&);
} // namespace faltung
