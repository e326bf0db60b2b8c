#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

namespace faltung
{
/** The latest seconds of a live input. The audio thread writes, and any thread reads; neither ever waits.

    Frames are numbered from the first that was written. A reader that is too slow gets newer frames than it asked for,
    and can tell afterwards by holds().

    It is a ring of segments, so that it can grow while it is in use. The writer takes a fresh segment while there is
    one, and otherwise the oldest.
*/
class InputHistory
{
public:
    /** It holds nothing until it has been grown. */
    InputHistory (std::size_t channels, std::size_t mostFrames);

    /** The most that one call may write. */
    static constexpr std::size_t margin = 4096;

    /** One thread at a time, but not the audio thread. From now on it holds that many frames, or its most. */
    void growTo (std::size_t frames);

    std::uint64_t end() const noexcept { return written.load (std::memory_order_acquire); }

    /** The first frame that can still be read. */
    std::uint64_t begin() const noexcept { return oldest; }
    bool holds (std::uint64_t frame) const noexcept { return frame >= begin(); }

    /** How many it holds once that many have been written. */
    std::size_t frames() const noexcept { return (allocated - spareSegments) * segmentFrames; }

    /** Audio thread. */
    void write (const float* const* in, std::size_t count) noexcept;

    void read (std::size_t channel, std::uint64_t first, float* out, std::size_t count) const noexcept;

private:
    using Sample = std::atomic<float>;
    static constexpr std::size_t segmentFrames = margin;

    /** The one that is being written, and the next to be overwritten, do not count. */
    static constexpr std::size_t spareSegments = 2;

    std::atomic<Sample*>& placeOf (std::uint64_t segment) noexcept
    {
        return ring[static_cast<std::size_t> (segment % ring.size())];
    }
    void beginSegment (std::uint64_t segment) noexcept;

    std::size_t channels;
    std::vector<std::vector<Sample>> storage; ///< The first `allocated` of them are there.
    std::vector<std::atomic<Sample*>> ring;
    std::atomic<std::size_t> allocated { 0 };
    std::size_t used = 0; ///< The audio thread's own.
    std::atomic<std::uint64_t> written { 0 }, oldest { 0 };
};
} // namespace faltung
