#pragma once

#include "Files/SystemFile.h"

namespace faltung
{
/** Replaces the serial number of an Ogg file, which libsndfile draws from the clock, by one that follows from its size. */
void fixOggSerial (SystemFile&);
} // namespace faltung
