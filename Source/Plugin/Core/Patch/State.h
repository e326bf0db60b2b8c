#pragma once

#include "Plugin/Core/Patch/Patch.h"

/** A Patch as a host stores it. All numbers are little-endian.

        "FALTUNG\0", version (4 bytes), size of the JSON (4), the JSON, the packed response, CRC-32 of all that (4)

    The JSON has the parameters' positions by ID, and the rest of the sound. The packed response is its channels one
    after the other, as 32-bit floats if those hold it exactly and else as 64-bit ones; those bytes are sorted by their
    place in a number, which puts the like ones together, and compressed with zlib.
*/
namespace faltung
{
/** The newest format that can be read, and the one that is written. */
inline constexpr std::uint32_t stateVersion = 1;

std::string saveState (const Patch&);

/** Throws Error if it is damaged or newer. A parameter that it lacks gets its initial value. */
Patch loadState (std::string_view);

/** Compresses it, once for all the times that it will be saved. Throws Error if it is past the plugin's limit. */
std::shared_ptr<const HeldResponse> holdResponse (Response, std::string path);

/** Whether 32-bit floats hold every tap exactly. */
bool fitsSinglePrecision (const Response&);
} // namespace faltung
