#pragma once

#include "Kernel.h"

namespace faltung
{
/** Convolves a live stream with a kernel, adding no latency and using no other thread.

    The work of the long partitions is done in short bursts before their result is due, so no call takes more than
    a small part of its time, and convolvers take turns with their bursts. Input that is NaN, infinite or denormal
    counts as zero, and once input and tail are silent a call costs next to nothing.
*/
class RealtimeConvolver
{
public:
    /** Allocates. Not for the audio thread. The kernel need not outlive the call. The output is the same to the bit
        however the input is split into calls.
    */
    explicit RealtimeConvolver (const Kernel&);

    /** The same, but cheaper if most calls have `usualFrames` frames, and that is 128 or more. It still takes any
        count with no latency, but the last bits of its output may depend on the split, and a call of a few frames
        costs nearly half as much as a usual one.
    */
    RealtimeConvolver (const Kernel&, std::size_t usualFrames);

    /** Frees. Not for the audio thread. */
    ~RealtimeConvolver();

    RealtimeConvolver (RealtimeConvolver&&) noexcept;
    RealtimeConvolver& operator= (RealtimeConvolver&&) noexcept;

    /** Audio thread: never allocates or waits. Takes a channel for each of the kernel's inputs and outputs, and any
        frame count. Any channel of `out` may be any channel of `in`.
    */
    void process (const float* const* in, float* const* out, std::size_t frames) noexcept;

    /** Audio thread: forgets the input and keeps the kernel. Its cost does not grow with the kernel. */
    void reset() noexcept;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation;
};
} // namespace faltung
