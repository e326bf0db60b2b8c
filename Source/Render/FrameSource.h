#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Base/Samples.h"
#include "Kernels/Routing/ChannelLayout.h"
#include "Render/Loop.h"
#include <vector>

namespace faltung
{
/** The input of a render: interleaved frames from a file, a pipe or memory. What goes wrong throws Error. */
class FrameSource
{
public:
    virtual ~FrameSource() = default;

    virtual const std::string& name() const = 0;
    virtual std::uint32_t rate() const = 0;
    virtual ChannelLayout layout() const = 0;
    virtual Packing packing() const = 0;
    virtual int bits() const = 0; ///< The precision of the samples, which their packing may exceed.

    /** The loops that the source states, none of which is empty. They may reach past its end. */
    virtual std::vector<Loop> loops() const { return {}; }

    /** The stated length, if there is one. Unless lengthIsCertain(), only the end of read() tells the true one. */
    virtual std::optional<std::uint64_t> expectedFrames() const = 0;
    virtual bool lengthIsCertain() const = 0;

    /** Reads fewer frames only at the end. */
    virtual std::size_t read (std::byte* out, std::size_t frames) = 0;

    /** It is called only if RenderJob::readsTwice(), or for a second Renderer::run(). */
    virtual void rewind() = 0;

    /** For whoever finds that a second reading differs from the first. */
    [[noreturn]] void refuseChange() const
    {
        throw Error ("{}: it changed while it was being read; run this again when it is finished", name());
    }

    std::size_t frameBytes() const { return layout().channels * bytesOf (packing()); }

    std::string describePosition (std::uint64_t frame) const
    {
        return fmt::format ("frame {} ({:.3f} s)", frame, static_cast<double> (frame) / rate());
    }
};
} // namespace faltung
