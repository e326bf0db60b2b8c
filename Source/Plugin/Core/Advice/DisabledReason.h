#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** Why a parameter has no effect on that sound, as a sentence. Empty if it has one. */
std::string disabledReason (Param, const Patch&, const HostLayout& = {});
} // namespace faltung
