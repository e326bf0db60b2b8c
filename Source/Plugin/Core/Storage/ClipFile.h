#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Plugin/Core/Playing/Audition.h"

namespace faltung
{
/** An audio file as a clip that repeats: its first two channels, and its first ten minutes at most. Throws Error. */
Audition::Clip readClip (const std::string& path, Warnings&);
} // namespace faltung
