#pragma once

#include "Kernel.h"

namespace faltung
{
/** Convolves a live stream with a kernel, adding no latency and using no other thread.

    The work of the long partitions is spread over the frames that pass before their result is due, so every call costs
    about the same per frame. The output is the same to the bit however the input is split into calls. Input that is
    NaN, infinite or denormal counts as zero, and once input and tail are silent a call costs next to nothing.
*/
class RealtimeConvolver
{
public:
    /** Allocates. Not for the audio thread. The kernel need not outlive the call. */
    explicit RealtimeConvolver (const Kernel&);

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
