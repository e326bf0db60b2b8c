#include "Plugin/Core/Playing/InputHistory.h"

#include "Base/AlignedBuffer.h"

namespace faltung
{
InputHistory::InputHistory (std::size_t channelCount, std::size_t mostFrames)
    : channels (channelCount), storage (divideRoundingUp (mostFrames, segmentFrames) + spareSegments),
      ring (storage.size())
{}

void InputHistory::growTo (std::size_t wanted)
{
    const auto segments = std::min (storage.size(), divideRoundingUp (wanted, segmentFrames) + spareSegments);

    for (; allocated < segments; ++allocated)
        storage[allocated] = std::vector<Sample> (channels * segmentFrames);
}

void InputHistory::beginSegment (std::uint64_t segment) noexcept
{
    placeOf (segment) = used < allocated ? storage[used++].data() : placeOf (segment - used).load();

    // The segment after the oldest is the first that is safe, since a reader asks only after it has read.
    if (used == allocated && segment + spareSegments > used)
        oldest = std::max<std::uint64_t> (oldest, (segment + spareSegments - used) * segmentFrames);
}

void InputHistory::write (const float* const* in, std::size_t count) noexcept
{
    const auto first = written.load (std::memory_order_relaxed);

    for (std::size_t done = 0; done < count;)
    {
        const auto at = static_cast<std::size_t> ((first + done) % segmentFrames),
                   part = std::min (count - done, segmentFrames - at);

        if (at == 0)
            beginSegment ((first + done) / segmentFrames);

        auto* segment = placeOf ((first + done) / segmentFrames).load (std::memory_order_relaxed) + at;

        for (std::size_t c = 0; c < channels; ++c, segment += segmentFrames)
        {
            const auto* source = in[c] + done;

            for (std::size_t n = 0; n < part; ++n)
                segment[n].store (source[n], std::memory_order_relaxed);
        }

        done += part;
    }

    written.store (first + count, std::memory_order_release);
}

void InputHistory::read (std::size_t channel, std::uint64_t first, float* out, std::size_t count) const noexcept
{
    for (std::size_t done = 0; done < count;)
    {
        const auto at = static_cast<std::size_t> ((first + done) % segmentFrames),
                   part = std::min (count - done, segmentFrames - at);
        const auto* segment = ring[static_cast<std::size_t> ((first + done) / segmentFrames % ring.size())].load()
                              + channel * segmentFrames + at;

        for (std::size_t n = 0; n < part; ++n)
            out[done + n] = segment[n].load (std::memory_order_relaxed);

        done += part;
    }
}
} // namespace faltung
