#pragma once

#include "Base/Samples.h"
#include "Render/RenderKernel.h"

namespace faltung
{
/** Frames in memory, which have to outlive their render. */
struct InterleavedFrames
{
    std::span<const std::byte> bytes;
    Packing packing = Packing::float32; ///< One of the two for floating point.
    std::uint32_t rate = 48000;
    ChannelLayout layout;
    std::string name = "the input";

    std::size_t frames() const noexcept { return bytes.size() / (layout.channels * bytesOf (packing)); }
};

/** Is told the size of a result, and gives the memory for it. */
using Allocate = std::function<std::byte*(std::size_t frames, std::size_t channels)>;

/** Gives the samples that the command would write to a file of the input's packing. It can be cancelled, and throws
    Error. The kernel's own warnings are left to the caller.
*/
void renderInMemory (const InterleavedFrames&, const RenderJob&, const RenderKernel&, const Allocate&, Warnings&,
                     std::size_t threads = 1);

struct Audio
{
    std::vector<Taps> channels; ///< As many as the layout has, all of one length.
    std::uint32_t rate = 48000;
    ChannelLayout layout { channels.size() };
};

/** The same from channels to channels, with a kernel of its own. */
Audio renderInMemory (const Audio&, const RenderJob&, const Sources&, Warnings&, std::size_t threads = 1);
} // namespace faltung
