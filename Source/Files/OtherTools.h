#pragma once

#include "Files/System/InputFile.h"

/** Files that are given as an IR, and hold none that can be read. Each function throws an Error that names the file's
    kind and the way forward, or returns if it knows of no such kind.
*/
namespace faltung
{
/** Archives and scientific formats. */
void refusePackages (InputFile&);

/** The configurations of other convolvers and equalizers. */
void refuseConfigurations (InputFile&);
} // namespace faltung
