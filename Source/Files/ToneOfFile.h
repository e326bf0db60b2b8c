#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Measuring/Curve.h"
#include "Settings/Settings.h"

namespace faltung
{
struct FileTone
{
    Curve curve;
    double rate = 0; ///< 0 if the file states none.
};

/** The smoothed tone of audio, an IR, a curve or equalizer settings. One that states no rate is taken at `usualRate`.
    The settings have their say in reading it, and `smooth-tone` has to be set. Throws Error.
*/
FileTone readTone (const std::string& name, const Settings&, double usualRate, Warnings&);
} // namespace faltung
