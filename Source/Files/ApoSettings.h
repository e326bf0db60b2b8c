#pragma once

#include "Kernels/Shaping/Equalizer.h"

/** The configuration language of Equalizer APO, which AutoEq and REW write too. The text has been decoded. */
namespace faltung
{
bool looksLikeApoSettings (std::string_view text);

/** Throws Error, naming the line, for any command that would change the sound and is not read. */
Equalizer parseApoSettings (std::string_view text, const std::string& name, Warnings&);
} // namespace faltung
