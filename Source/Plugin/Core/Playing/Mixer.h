#pragma once

#include "Engine/LiveConvolver.h"
#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** Mix, gain, width and bypass around a LiveConvolver, each smoothed per sample. For the audio thread alone. */
class Mixer
{
public:
    /** The positions of those parameters. */
    struct Levels
    {
        float mix, gain, width;
    };

    explicit Mixer (const Layout&);

    /** The next block starts at the parameters' values, without a ramp. */
    void reset() noexcept { isFresh = true; }

    /** In place: the first channels are the input, and all are the output. */
    void process (LiveConvolver&, const Levels&, bool isBypassed, float* const* channels, std::size_t frames) noexcept;

private:
    struct Ramp
    {
        float position = -1; ///< Of the parameter, when the target was last worked out.
        float value = 0, target = 0, step = 0;
        std::size_t framesLeft = 0;

        void aim (float goal, std::size_t frames) noexcept;
        float next() noexcept
        {
            return value =
                       framesLeft == 0 || --framesLeft == 0 ? target : target - step * static_cast<float> (framesLeft);
        }
    };

    struct Gains
    {
        float dry, same, other;
    };

    static Gains gainsFor (float mix, float gain, float width, float active) noexcept;
    void follow (const Levels&, bool isBypassed, std::size_t latency) noexcept;
    void mixPiece (const LiveConvolver&, float* const* out, std::size_t frames) noexcept;

    std::size_t inputs, outputs, rampFrames;
    Ramp mix, gain, width, active;
    std::size_t framesUntilWet = 0; ///< After a bypass, the wet signal takes the latency to arrive.
    bool isFresh = true;
};
} // namespace faltung
