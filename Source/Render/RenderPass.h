#pragma once

#include "Render/PaddedInput.h"
#include "Render/RenderKernel.h"

namespace faltung
{

/** Which part of the full convolution is the output. */
struct Framing
{
    Edge edge;
    std::size_t before = 0, after = 0; ///< Frames that the edge mode puts around the input.
    std::size_t skipped = 0;           ///< Frames that are dropped from the start of the padded input's convolution.
    std::size_t overhang = 0;          ///< Kept past the end of all that.

    /** How far into the input before it a frame of the output depends, by the kernel or by the ducker. */
    std::size_t past;

    Framing (const Settings&, const RenderKernel&, Tail);

    std::uint64_t outputFrames (std::uint64_t inputFrames) const noexcept;
};

/** One pass over an input: read, convolve, mix, pack and hand on, in order, a chunk to each thread in turn.
    What is handed on does not depend on the number of threads.
*/
struct RenderPass
{
    FrameSource& reader;
    const Settings& settings;
    const RenderKernel& kernel;
    Framing framing;
    Quantizer quantizer;
    double gain = 1; ///< Besides that of the settings.
    std::size_t threads = 1;

    /** Takes packed frames, and the extremes of all so far, those included. Called by one thread at a time. */
    using Sink = std::function<void (const std::byte*, std::size_t frames, const Extremes&)>;
    Sink sink;

    /** May be empty. It is shown the input's frames, likewise. */
    PaddedInput::Tap tap;

    /** Throws what goes wrong earliest in the file. */
    void run() const;
};
} // namespace faltung
