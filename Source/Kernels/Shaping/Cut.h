#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

/** The settings trim-silence, start and length. */
namespace faltung
{
/** The frames that the cut keeps: the first, and one past the last. */
std::pair<std::size_t, std::size_t> cutExtent (const ImpulseResponse&, const Settings&);

/** An end that is cut off fades over 5 ms. The start does not, so that an attack survives. */
void cut (ImpulseResponse&, const Settings&);

/** Warns if the cut would drop the peak of this uncut IR, start in its noise, or spend its length on a lead-in that a
   later step removes. Otherwise it returns a warning about a long lead-in, if the cut would leave one. That warning
   holds only if keepsLeadIn() does.
*/
std::optional<Diagnostic> checkCut (const ImpulseResponse&, const Settings&, Warnings&);

/** Whether a lead-in still delays the sound after the later steps. */
inline bool keepsLeadIn (const Settings& settings) noexcept
{
    return ! settings.minPhase && ! settings.smoothTone.isSet() && ! settings.reverse && ! settings.align.isSet();
}
} // namespace faltung
