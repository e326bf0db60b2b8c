#pragma once

#include "Render/RenderKernel.h"

namespace faltung
{
struct Audio
{
    std::vector<Taps> channels; ///< As many as the layout has, all of one length.
    std::uint32_t rate = 48000;
    ChannelLayout layout { channels.size() };
};

/** Gives the samples that the command would write to a floating-point file. Throws Error. */
Audio renderInMemory (const Audio&, const RenderJob&, const Sources&, Warnings&, std::size_t threads = 1);
} // namespace faltung
