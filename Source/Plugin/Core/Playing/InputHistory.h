#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

namespace faltung
{
/** The latest seconds of a live input. The audio thread writes, and any thread reads; neither ever waits.

    Frames are numbered from the first that was written. A reader that is too slow gets newer frames than it asked for,
    and can tell afterwards by holds().
*/
class InputHistory
{
public:
    InputHistory (std::size_t channelCount, std::size_t leastFrames)
        : channels (channelCount), capacity (leastFrames + margin), samples (channels * capacity)
    {}

    /** The most that one call may write. */
    static constexpr std::size_t margin = 4096;

    std::uint64_t end() const noexcept { return written.load (std::memory_order_acquire); }
    std::size_t frames() const noexcept { return capacity - margin; }
    bool holds (std::uint64_t frame) const noexcept { return frame + frames() >= end(); }

    /** Audio thread. */
    void write (const float* const* in, std::size_t count) noexcept
    {
        const auto first = written.load (std::memory_order_relaxed);

        for (std::size_t c = 0; c < channels; ++c)
        {
            const auto* source = in[c];
            visit (samples.data() + c * capacity, first, count,
                   [source] (auto& sample, std::size_t n) { sample.store (source[n], std::memory_order_relaxed); });
        }

        written.store (first + count, std::memory_order_release);
    }

    void read (std::size_t channel, std::uint64_t first, float* out, std::size_t count) const noexcept
    {
        visit (samples.data() + channel * capacity, first, count,
               [out] (const auto& sample, std::size_t n) { out[n] = sample.load (std::memory_order_relaxed); });
    }

private:
    template <typename Sample, typename Action>
    void visit (Sample* ring, std::uint64_t first, std::size_t count, Action action) const noexcept
    {
        const auto at = static_cast<std::size_t> (first % capacity);
        const auto beforeWrap = std::min (count, capacity - at);

        for (std::size_t n = 0; n < beforeWrap; ++n)
            action (ring[at + n], n);

        for (auto n = beforeWrap; n < count; ++n)
            action (ring[n - beforeWrap], n);
    }

    std::size_t channels, capacity;
    std::vector<std::atomic<float>> samples;
    std::atomic<std::uint64_t> written { 0 };
};
} // namespace faltung
