#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Files/System/InputFile.h"
#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Coefficient text, with a channel for each column. Text that holds numbers but no taps is refused as what it is. */
ImpulseResponse readTextIr (InputFile, const Settings&, Warnings&);
} // namespace faltung
