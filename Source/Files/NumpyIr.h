#pragma once

#include "Files/Audio/Chunks.h"
#include "Kernels/ImpulseResponse.h"

/** NumPy's .npy files. */
namespace faltung
{
/** Judges by the file's first bytes. */
bool looksLikeNumpy (const Peek&);

/** An array of real numbers as coefficients, with no rate. Of two axes the longer is time, or else the first. Throws
    Error. */
ImpulseResponse readNumpyIr (const Peek&, std::uint64_t fileBytes, const std::string& name);
} // namespace faltung
