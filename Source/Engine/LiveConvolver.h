#pragma once

#include "Engine/Channels.h"
#include "Engine/InputHistory.h"
#include "Engine/faltung/RealtimeConvolver.h"

namespace faltung
{
/** A RealtimeConvolver whose kernel can be changed while it plays.

    Two threads use it, the audio thread and one builder at a time:

    1. The builder makes a voice for the new kernel, plays the recent input to it, and leaves it in a slot. One that is
       still there was overtaken, and the builder frees it, so changes never queue up.
    2. The audio thread takes it from the slot, lets it catch up a few frames for each that passes, and crossfades.
       The fade is linear, because like kernels give like signals.
    3. The audio thread leaves the old voice on a list, and the builder frees it.

    The dry signal comes out too, delayed by the kernel's time zero, so that the two stay aligned through a change.
*/
class LiveConvolver
{
public:
    /** The most frames in one call of process(). */
    static constexpr std::size_t maxFrames = 256;
    static constexpr double fadeSeconds = 0.03, historySeconds = 12;

    /** Every kernel has `inputs` inputs, and either `outputs` outputs or one, which then goes to all. Its time zero is
        less than historySeconds.
    */
    LiveConvolver (const Kernel& first, std::size_t outputs, double rate);
    ~LiveConvolver();

    LiveConvolver (const LiveConvolver&) = delete;
    LiveConvolver& operator= (const LiveConvolver&) = delete;

    /** Builder: allocates, and takes time. */
    void change (const Kernel&);

    /** Builder: frees the voices that have been faded out. */
    void collect() noexcept;

    enum class Wet : std::uint8_t
    {
        on,
        off ///< The tail is dropped and nothing is convolved. Later the input fades back in, with no past.
    };

    /** Audio thread: never allocates or waits. NaN and infinity count as zero. The results are valid until the next
     * call. */
    void process (const float* const* in, std::size_t frames, Wet) noexcept;
    const float* wet (std::size_t output) const noexcept { return wetOut[output]; }
    const float* dry (std::size_t input) const noexcept { return isDryDelayed ? dryOut[input] : cleanIn[input]; }

    /** Audio thread: forgets the input. */
    void reset() noexcept;

    /** Audio thread. */
    bool isFading() const noexcept { return fadeDone > 0; }
    std::size_t latency() const noexcept;

    /** Audio thread, when it may take its time: the last change begins its fade with the next frame. */
    void catchUpNow() noexcept;

private:
    struct Voice;

    /** Where the wet signal's past begins, and whether the input fades in there. One word, so that it is read whole. */
    struct Origin
    {
        std::uint64_t frame : 63;
        std::uint64_t isSoft : 1;

        bool operator== (const Origin&) const = default;
    };

    void soften (const Channels<float>&, std::uint64_t first, std::size_t frames, Origin) const noexcept;
    void restart (Voice&, Origin) const noexcept;
    void replay (Voice&, std::uint64_t upTo, const Channels<float>& in, const Channels<float>& out) const noexcept;

    void takeIncoming (std::size_t budget) noexcept;
    void finishFade() noexcept;
    void retire (Voice*) noexcept;
    void play (Voice&, const Channels<float>& in, const Channels<float>& out, std::size_t frames) const noexcept;
    void readDry (std::size_t delay, const Channels<float>& out, std::size_t frames) const noexcept;
    void crossfade (const Channels<float>& from, const Channels<float>& to, std::size_t frames) const noexcept;

    std::size_t inputs, outputs, fadeFrames;
    InputHistory history;
    std::atomic<Origin> origin { Origin { 0, 0 } };
    std::atomic<Voice*> offered { nullptr }, retired { nullptr };

    // The audio thread's own.
    std::unique_ptr<Voice> current, incoming;
    Channels<float> cleanIn, feed, wetOut, dryOut, spare;
    std::uint64_t dryOrigin = 0, soundEnd = 0;
    std::size_t fadeDone = 0;
    bool isDryDelayed = false, wasOff = false;
};
} // namespace faltung
