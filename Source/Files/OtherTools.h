#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Files/System/InputFile.h"

/** Files that are given as an IR, and hold none that can be read. Each function throws an Error that names the file's
    kind and the way forward, or returns if it knows of no such kind.
*/
namespace faltung
{
/** The file describes a filter by its frequency response, so readEqualizer() can read it. */
class IsEqualizer : public Error
{
public:
    using Error::Error;
};

/** Archives and scientific formats. */
void refusePackages (InputFile&);

/** The configurations of other convolvers and equalizers. */
void refuseConfigurations (InputFile&);
} // namespace faltung
