#pragma once

#include "Engine/ChunkConvolver.h"

#include <functional>

namespace faltung
{
/** A ChunkConvolver for one thread, which takes its input in pieces of any size and gives output as it is ready. */
template <typename T>
class StreamConvolver
{
public:
    using Sink = std::function<void (const T* const* channels, std::size_t frames)>;

    /** The kernel has to outlive this. */
    StreamConvolver (const OfflineKernel<T>& kernel, Sink receiver)
        : convolver (kernel, 1), inputs (kernel.inputs), sink (std::move (receiver))
    {}

    void push (const T* const* in, std::size_t frames)
    {
        for (std::size_t done = 0; done < frames;)
        {
            const auto held = static_cast<std::size_t> (taken - given);
            const auto count = std::min (frames - done, convolver.chunkFrames() - held);

            for (std::size_t input = 0; input < inputs; ++input)
                std::copy_n (in[input] + done, count, convolver.input (0)[input] + held);

            done += count;
            taken += count;

            if (held + count == convolver.chunkFrames())
                give (convolver.chunkFrames());
        }
    }

    /** Ends the stream: gives the rest of the output, up to `tailFrames` past the input's end. */
    void finish (std::size_t tailFrames)
    {
        while (given < taken + tailFrames)
            give (static_cast<std::size_t> (
                std::min<std::uint64_t> (convolver.chunkFrames(), taken + tailFrames - given)));
    }

private:
    void give (std::size_t frames)
    {
        convolver.process (given / convolver.chunkFrames(), taken, frames);
        sink (convolver.output (0), frames);
        given += frames;
    }

    ChunkConvolver<T> convolver;
    std::size_t inputs;
    Sink sink;
    std::uint64_t taken = 0, given = 0;
};
} // namespace faltung
