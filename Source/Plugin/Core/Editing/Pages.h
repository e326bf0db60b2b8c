#pragma once

#include "Plugin/Core/Editing/Binding.h"

/** Which controls the editor offers for a sound, and where. */
namespace faltung
{
enum class Page : std::uint8_t
{
    main, ///< These are always in view. Each of the others has a tab.
    room,
    time,
    parts,
    bands,
    tone,
    blend,
    mix,
    setup
};

struct PageSpec
{
    Page page;
    std::string_view name, help;
    std::vector<ControlId> controls; ///< Those that depend on another come last, so that the rest stay in place.
};

/** The pages that have a tab. Each control but Size is on one of them, or is the editor's source, Mix or Bypass. */
std::span<const PageSpec> pageSpecs();

/** The controls of a page, in their order. What cannot apply is left out. So is what the sound's job does not need,
    unless it is in use, so nothing that shapes the sound is ever hidden.
*/
std::vector<ControlId> controlsOn (Page, const Patch&, const HostLayout&);

/** Whether its parameter differs from that of a new instance. */
bool isInUse (ControlId, const Patch&);
} // namespace faltung
