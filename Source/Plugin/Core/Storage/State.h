#pragma once

#include "Plugin/Core/Storage/IrCompression.h"

/** A Project as a host stores it. All numbers are little-endian.

        "FALTUNG\0", version (4 bytes), size of the JSON (4), the JSON, the packed IRs, CRC-32 of all that (4)

    The JSON has "sounds", the playing one first, each with its parameters' positions by ID. They refer by their place
   to "responses", so one that is used twice is stored once. Version 1 was a single sound, with its "response" in it.
   Version 3 added an IR's "b-format" and "filter-set". Version 4 added the models' parameters, which an older release
   would play as the noise room, and version 5 those for mixing, Fade out and Length sync.
*/
namespace faltung
{
/** The newest format that can be read, and the one that is written. */
inline constexpr std::uint32_t stateVersion = 5;

std::string saveState (const Project&);

/** Throws Error if it is damaged or newer. A parameter that it lacks gets its whenAbsent() value. */
Project loadState (std::string_view);
} // namespace faltung
