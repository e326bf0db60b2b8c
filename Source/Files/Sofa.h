#pragma once

#include "Kernels/Sources/Head.h"

namespace faltung
{
/** SOFA (AES69) of the convention SimpleFreeFieldHRIR, with its delays added. Throws Error, which names any other. */
HeadRelatedSet readSofa (const std::string& name);
} // namespace faltung
