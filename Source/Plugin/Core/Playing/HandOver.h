#pragma once

#include "Plugin/Core/Playing/Voice.h"

namespace faltung
{
/** Plays one Voice, and takes over the next without a click, a gap or a burst.

    Two threads use it, the audio thread and one builder at a time:

    1. The builder makes a voice, plays to it the input that has not rung out, and leaves it in a slot. One that is
   still there was overtaken, and the builder frees it, so changes never queue up.
    2. The audio thread takes it from the slot, lets it catch up a few frames for each that passes, and crossfades. Each
       voice goes into the fade whole, with its own gains and its own delay of the dry signal. The fade is linear, so
   the output lies between the two at every sample.
    3. The audio thread leaves the old voice on a list, and the builder frees it.

    The knobs' gains reach only a voice of the same edition (see SharedPatch). An older one keeps the last that it had.
*/
class HandOver
{
public:
    static constexpr double fadeSeconds = 0.03, rampSeconds = 0.02, historySeconds = 11.5;

    /** The levels of one edition of the patch. */
    struct Levels
    {
        Gains gains;
        std::uint64_t edition = 0;
    };

    /** Every kernel has the layout's inputs. A time zero is less than historySeconds. */
    HandOver (const Kernel& first, const Levels&, const Layout&);
    ~HandOver();

    HandOver (const HandOver&) = delete;
    HandOver& operator= (const HandOver&) = delete;

    /** Builder: allocates, takes time, and can be cancelled. */
    void offer (const Kernel&, const Levels&);

    /** Builder: the kernel that was last offered is that of this edition too. */
    void renew (std::uint64_t edition) noexcept { newest->edition = edition; }

    /** Builder: frees the voices that have been faded out. Any thread may ask whether there are some. */
    void collect() noexcept;
    bool hasRetired() const noexcept { return retired != nullptr; }

    /** Audio thread: never allocates or waits. In place, on the channels of the wider bus. NaN and infinity count as
     * zero. A bypass keeps the latency and drops the tail.
     */
    void process (float* const* channels, std::size_t frames, const Levels&, bool isBypassed) noexcept;

    /** Audio thread: forgets the input. The next block begins at its gains, without a ramp. */
    void reset() noexcept;

    /** Audio thread. */
    bool isFading() const noexcept { return fadeDone > 0; }

    /** Audio thread, when it may take its time: the last offer begins its fade with the next frame. */
    void catchUpNow() noexcept;

private:
    void restart (Voice&) const noexcept;
    void takeIncoming (std::size_t budget) noexcept;
    void finishFade() noexcept;
    void retire (Voice*) noexcept;

    bool followBypass (std::uint64_t edition, bool isBypassed, std::size_t frames) noexcept;
    void processPiece (float* const* channels, std::size_t frames, const Levels&, bool isBypassed) noexcept;
    void play (Voice&, const Levels&, bool wantsDryAlone, float* const* out, std::size_t frames) noexcept;
    const Channels<float>& delayedInput (std::size_t delay, std::size_t frames) const noexcept;

    const Layout layout;
    const std::size_t inputs, outputs, fadeFrames, rampFrames;

    // The audio thread writes these, and the builder reads them.
    InputHistory history;
    std::atomic<Origin> origin { Origin { 0, 0 } };    ///< The last reset or bypass. It holds for every voice at once.
    std::atomic<Origin> forgotten { Origin { 0, 0 } }; ///< What has rung out. It holds for voices that start later.

    // Both threads.
    std::atomic<Voice*> offered { nullptr }, retired { nullptr };

    // The audio thread's own.
    std::unique_ptr<Voice> current, incoming;
    Voice::Buffers buffers;
    Channels<float> input, fadingIn;
    RingOut ringOut;
    std::uint64_t resetAt = 0;
    std::uint64_t wetFromEdition = 0; ///< A bypass ends only into the sound that it was ended with, or a later one.
    std::size_t fadeDone = 0, framesUntilWet = 0;
    bool isFresh = true, isWetOff = false;

    // The builder's own. A voice is retired only after a later one was offered, so this one is alive.
    Voice* newest;
};
} // namespace faltung
