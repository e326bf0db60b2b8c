#pragma once

#include "Render/RenderPass.h"

namespace faltung
{
/** The result of a pass, for an output that has to be measured before it can be written. It can be played any number of
    times: a short one from memory, and a long one by running the pass again. What goes wrong throws Error.
*/
class MeasuredRender
{
public:
    /** Takes interleaved frames. */
    using Listener = std::function<void (const double*, std::size_t frames)>;

    /** The pass's reader has to be able to rewind. Its quantizer, gain, sink and tap do not count.
        With a loop, the pass is run around it. `progress` is told how many frames there are so far, the first time.
    */
    MeasuredRender (RenderPass, std::optional<Loop>, std::function<void (std::uint64_t)> progress);

    void play (const Listener&);

    /** Shortens it to `frames` frames, of which the last `fadeFrames` fade out along half a cosine. */
    void cut (std::uint64_t frames, std::size_t fadeFrames);

    /** Packs the samples into a sink, as a RenderPass does. */
    void pack (double gain, const Quantizer&, const RenderPass::Sink&);

    std::size_t channels() const noexcept { return pass.kernel.outputs; }

    /** This and input() are known once it has been played. */
    std::uint64_t frames() const noexcept { return std::min (wholeFrames, end); }

    struct Input
    {
        std::uint64_t frames = 0;
        double energy = 0;
        bool isSilence = true; ///< Nothing in it is louder than the dither of 16 bits, or of 8 if it has those.
        bool isFaint = true;   ///< Nothing in it is louder than noise-shaped dither.
    };

    const Input& input() const noexcept { return measured; }

    /** The most energy that the result can have from the arithmetic's rounding alone. */
    double roundingEnergy() const noexcept;

    /** Whether the result has no more than that. */
    bool isRoundingNoise() const noexcept { return wholeEnergy <= roundingEnergy(); }

private:
    void runPass (const Listener&);
    void measureInput (const std::byte*, std::size_t frames);

    RenderPass pass;
    std::optional<Loop> loop;
    std::function<void (std::uint64_t)> progress;
    Input measured;
    std::vector<std::vector<double>> held;
    bool hasRun = false, isHeld = true;
    std::uint64_t wholeFrames = 0, end = UINT64_MAX;
    std::size_t fade = 0;
    double wholeEnergy = 0;
};
} // namespace faltung
