#pragma once

#include "Mixing/Ducker.h"
#include "Plugin/Core/Playing/ConvolverSlot.h"

namespace faltung
{
/** Plays one ConvolverSlot, and takes over the next without a click, a gap or a burst.

    Two threads use it, the audio thread and one builder at a time:

    1. The builder makes a slot, plays to it the input that has not rung out, and leaves it in a slot. One that is
   still there was overtaken, and the builder frees it, so changes never queue up.
    2. The audio thread takes it from the slot, lets it catch up a few frames for each that passes, and crossfades. Each
       slot goes into the fade whole, with its own gains and its own delay of the dry signal. The fade is linear, so
   the output lies between the two at every sample.
    3. The audio thread leaves the old slot on a list, and the builder frees it.

    The knobs' gains reach only a slot of the same generation (see SharedPatch). An older one keeps the last that it
   had.
*/
class HandOver
{
public:
    static constexpr double fadeSeconds = 0.03, rampSeconds = 0.02, historySeconds = 11.5;

    /** On a wide bus the history starts this short, which still covers any Predelay, and grows with the kernels. */
    static constexpr double wideHistorySeconds = 3;

    /** The levels of one generation of the patch. */
    struct Levels
    {
        Gains gains;
        std::uint64_t generation = 0;
        Ducking ducking {}; ///< It applies to a slot of any generation.
    };

    /** Every kernel has the layout's inputs. A time zero is less than historySeconds. */
    HandOver (const Kernel& first, const Levels&, const HostLayout&);
    ~HandOver();

    HandOver (const HandOver&) = delete;
    HandOver& operator= (const HandOver&) = delete;

    /** Builder: allocates, takes time, and can be cancelled. */
    void offer (const Kernel&, const Levels&, const ConvolverSlot::Options& = {});

    /** Builder: the kernel that was last offered is that of this generation too. */
    void renew (std::uint64_t generation) noexcept { newest->generation = generation; }

    /** Builder: frees the slots that have been faded out. Any thread may ask whether there are some. */
    void collect() noexcept;
    bool hasRetired() const noexcept { return retired != nullptr; }

    /** Audio thread: never allocates or waits. In place, on the channels of the wider bus. NaN and infinity count as
        zero. A bypass keeps the latency and drops the tail.
     */
    void process (float* const* channels, std::size_t frames, const Levels&, bool isBypassed) noexcept;

    /** Audio thread: forgets the input. The next block begins at its gains, without a ramp. */
    void reset() noexcept;

    /** Audio thread. */
    bool isFading() const noexcept { return fadeDone > 0; }
    double duckingDb() const noexcept { return isWetOff ? 0 : ducker.reductionDb(); }

    /** Audio thread, when it may take its time: the last offer begins its fade with the next frame. */
    void catchUpNow() noexcept;

    /** Audio thread. Whether the history has all the input that still rings, so that a new slot would lose nothing. */
    bool holdsAllThatRings() const noexcept;

private:
    void growHistoryFor (const Kernel&);
    void restart (ConvolverSlot&) const noexcept;
    void takeIncoming (std::size_t budget) noexcept;
    void finishFade() noexcept;
    void retire (ConvolverSlot*) noexcept;

    bool followBypass (std::uint64_t generation, bool isBypassed, std::size_t frames) noexcept;
    void processPiece (float* const* channels, std::size_t frames, const Levels&, bool isBypassed) noexcept;
    void play (ConvolverSlot&, const Levels&, bool wantsDryAlone, float* const* out, std::size_t frames) noexcept;
    const Channels<float>& delayedInput (std::size_t delay, std::size_t frames) const noexcept;

    const HostLayout layout;
    const std::size_t inputs, outputs, fadeFrames, rampFrames, leastHistoryFrames;

    // The audio thread writes these, and the builder reads them.
    InputHistory history;
    std::atomic<Origin> origin { Origin { 0, 0 } }; ///< The last reset or bypass. It holds for every slot at once.
    std::atomic<Origin> forgotten { Origin {
        0, 0 } }; ///< The input before this has rung out, and later slots are not given it.

    // Both threads.
    std::atomic<ConvolverSlot*> offered { nullptr }, retired { nullptr };

    // The audio thread's own.
    std::unique_ptr<ConvolverSlot> current, incoming;
    ConvolverSlot::Buffers buffers;
    Channels<float> input, fadingIn;
    OutputStage<float> outputStage;
    Ducker ducker { layout.rate };
    std::array<float, ConvolverSlot::maxFrames> duckGains {}; ///< Those of this piece, if it `isDucked`.
    bool isDucked = false;
    RingOut ringOut;
    std::uint64_t resetAt = 0;
    std::uint64_t wetFromGeneration = 0; ///< A bypass ends only into the sound that it was ended with, or a later one.
    std::size_t fadeDone = 0, framesUntilWet = 0;
    bool isFresh = true, isWetOff = false;

    // The builder's own. A slot is retired only after a later one was offered, so this one is alive.
    ConvolverSlot* newest;
};
} // namespace faltung
