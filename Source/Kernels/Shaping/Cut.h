#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

/** --trim-silence, --start and --length. */
namespace faltung
{
/** The frames that they leave: the first, and one past the last. */
std::pair<std::size_t, std::size_t> cutExtent (const ImpulseResponse&, const Settings&);

/** An end that is cut off fades over 5 ms. The start does not, so that an attack survives. */
void cut (ImpulseResponse&, const Settings&);

/** The seconds until 1 ms before the sound sets in, if over 250 ms of them are left and no setting deals with that. */
std::optional<double> longLeadIn (const ImpulseResponse&, const Settings&);

/** Of an IR that is not yet cut: a cut that drops the peak, or leaves a long lead-in. */
Warnings warningsOfCut (const ImpulseResponse&, const Settings&);
} // namespace faltung
