#pragma once

#include "Kernels/Sources/Source.h"

namespace faltung
{
/** The noise room: a diffuse reverb without a direct sound. It is stereo, or as wide as the audio. */
std::shared_ptr<const Source> roomSource (const Settings&);
} // namespace faltung
