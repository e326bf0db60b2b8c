#pragma once

#include "Cli/Command.h"

namespace faltung
{
inline constexpr std::string_view tagline = "Convolves audio with impulse responses and smoothing masks.";

inline constexpr std::string_view unitsHelp =
    "TIME is 250ms, 1.5s or a bare number of frames, and RT60 is seconds. HZ is 800Hz or 2kHz, DB is -6dB or -6, and "
    "PERCENT is 30% or 30. "
    "The exit status is 0 when done, 1 if some file failed, and 2 for wrong usage.";

std::string generalHelp (const std::vector<Command>&);
std::string commandHelp (const Command&);

/** Such as "-o, --output FILE". */
std::string flagSynopsis (const Flag&);
} // namespace faltung
