#pragma once

#include "Engine/StagedConvolver.h"
#include "Mixing/OutputStage.h"
#include "Plugin/Core/Patch/HostLayout.h"
#include "Plugin/Core/Playing/CallSizes.h"
#include "Plugin/Core/Playing/InputHistory.h"
#include "Plugin/Core/Playing/RingOut.h"

namespace faltung
{
/** One whole sound as it plays: a kernel, together with the gains that belong to it.

    The builder makes it and plays the past to it. From its hand-over on it is the audio thread's, except for
   `generation`.
*/
class ConvolverSlot
{
public:
    /** The most frames in one call. */
    static constexpr std::size_t maxFrames = CallSizes::mostFrames;

    /** Scratch space of maxFrames frames, of which each thread has its own. */
    struct Buffers
    {
        explicit Buffers (const HostLayout&);
        Channels<float> in, wet;
    };

    /** How a kernel is to be played. */
    struct Options
    {
        bool isAmbisonic = false;                 ///< It plays on the layout's asAmbisonic().
        std::optional<std::size_t> passedChannel; ///< See DryRoute.
        std::size_t usualFrames = 0;              ///< The size of most calls, or 0 for the same bits at any size.
        std::size_t mostTaps = SIZE_MAX;          ///< Those from here on may be left out.
    };

    /** Allocates. The kernel has no more outputs than the wider of the buses, or than two. */
    ConvolverSlot (const Kernel&, const Options&, const HostLayout&, const Gains&, std::uint64_t generation,
                   std::size_t fadeInFrames);

    /** Forgets all. It goes on from `start`, or from as far back as the kernel and the history reach. */
    void restart (const InputHistory&, Origin start) noexcept;

    /** Convolves the next piece of the history, up to frame `end` at most, before which nothing of it may be heard.
       Starts over if that piece has been overwritten.
    */
    void replayPiece (const InputHistory&, std::uint64_t end, const Buffers&) noexcept;

    /** Convolves the frames from position() on, into the buffers' wet channels. */
    void convolve (const Channels<float>& in, std::size_t frames, const Buffers&) noexcept;

    /** The next frame that it needs. */
    std::uint64_t position() const noexcept { return nextFrame; }

    /** Ramps to these gains; before its first output, or with no frames, it jumps there. */
    void aim (const Gains&, std::size_t rampFrames) noexcept;
    bool isDryAlone() const noexcept { return ! ramp.isMoving() && ramp.now().isBypass(); }

    /** Mixes the dry input and the buffers' wet channels into `out`, under this slot's gains. `duckGains` may be null.
     */
    void mix (const OutputStage<float>&, const Channels<float>& dry, const float* duckGains, const Buffers&,
              float* const* out, std::size_t frames) noexcept;

    const std::size_t length, latency;
    const std::uint64_t ringFrames; ///< The frames until it stays 100 dB below its peak. Endless for a silent kernel.

    Gains gains;                           ///< The last that were set during its generation.
    std::atomic<std::uint64_t> generation; ///< The builder raises it when a later generation has the same kernel.
    Origin streamOrigin { 0, 0 };          ///< The hand-over's, when this was given its past.
    std::size_t mostPast = SIZE_MAX;       ///< The frames of past input that it is given at most.
    ConvolverSlot* nextRetired = nullptr;

private:
    StagedConvolver convolver;
    ChannelMatrix wetMatrix;
    DryRoute dryRoute;
    std::size_t fadeFrames;
    Origin origin { 0, 0 };
    std::uint64_t nextFrame = 0;
    GainRamp ramp;
    bool hasSounded = false;
};
} // namespace faltung
