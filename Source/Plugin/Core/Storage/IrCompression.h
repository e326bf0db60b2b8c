#pragma once

#include "Plugin/Core/Patch/Patch.h"

/** An IR as a project stores it: its channels one after the other, as little-endian 32-bit floats if those hold it
   exactly and else as 64-bit ones. Those bytes are sorted by their place in a number, which puts the like ones
   together, and compressed with zlib.
*/
namespace faltung
{
/** Compresses it, once for all the times that it will be saved. Throws Error if it is past the plugin's limit. */
std::shared_ptr<const EmbeddedIr> embedIr (ImpulseResponse, std::string path);

/** Nothing if the bytes do not hold `channels` by `frames` finite taps. */
std::optional<std::vector<Taps>> unpack (std::string_view packed, std::size_t channels, std::size_t frames);

/** Whether 32-bit floats hold every tap exactly. */
bool fitsSinglePrecision (const ImpulseResponse&);
} // namespace faltung
