#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Base/Samples.h"
#include "Files/System/InputFile.h"
#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

/** IRs that are bare little-endian numbers, with no header to say of which kind. */
namespace faltung
{
/** Nothing if neither the format nor the file's extension says that it is raw. */
std::optional<Packing> rawPacking (const std::string& name, RawFormat = RawFormat::automatic);

/** One channel, with integers scaled to ±1. Warns if the numbers look as if they were of another kind. */
ImpulseResponse readRawIr (InputFile, Packing, Warnings&);

/** Adds interleaved frames, which have packingSlack after them. Returns the first frame that is NaN or infinite. */
std::optional<std::size_t> appendSamples (ImpulseResponse&, const std::byte* samples, Packing, std::size_t frames);
} // namespace faltung
