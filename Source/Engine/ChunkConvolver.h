#pragma once

#include "Engine/Channels.h"
#include "Engine/Plans.h"
#include "Engine/Turnstile.h"

namespace faltung
{
/** A kernel that is prepared for offline rendering. It is immutable, so any number of streams may share one. */
template <typename T>
struct OfflineKernel
{
    explicit OfflineKernel (const Kernel&);
    OfflineKernel (const Kernel&, const OfflinePlan&);

    std::size_t inputs = 0, outputs = 0;
    OfflinePlan plan;
    std::unique_ptr<const Partitions<T>> partitions; ///< Either these,
    std::unique_ptr<const DirectTaps<T>> direct;     ///< or these.
};

/** Convolves one stream by partitioned overlap-add, a chunk at a time, on as many threads as it has lanes.

    Chunk c belongs to lane c % lanes. A lane transforms its chunk's blocks into the history that all lanes share, waits
    until the earlier chunks are there too, sums and transforms back, and last takes over the overlap that the chunk
    before it left. So even a single channel keeps every lane busy, nothing is worked out twice, and the result is the
    same to the bit for any number of lanes.
*/
template <typename T>
class ChunkConvolver
{
public:
    /** The kernel has to outlive this. An input that is known to be short needs less memory. */
    ChunkConvolver (const OfflineKernel<T>&, std::size_t lanes, std::uint64_t mostInputFrames = UINT64_MAX);

    std::size_t chunkFrames() const noexcept { return kernel.plan.chunkFrames(); }

    /** Where a chunk's input goes before process(), which does not change it, and where its output is afterwards. */
    T* const* input (std::uint64_t chunk) const noexcept { return lanes[chunk % lanes.size()].input.data(); }
    T* const* output (std::uint64_t chunk) const noexcept { return lanes[chunk % lanes.size()].output.data(); }

    /** Every chunk up to the last is processed once, and each lane's in order. Waits for earlier chunks.

        @param inputEnd  The frames of input up to the end of this chunk. If they fall short of it, the input has ended.
        @param frames    The output that is wanted. Only the last chunk may ask for less than chunkFrames().
    */
    void process (std::uint64_t chunk, std::uint64_t inputEnd, std::size_t frames);

private:
    struct Lane
    {
        Channels<T> input, output, spectra;
        std::vector<ProductSum<T>> sums;
    };

    void filterDirectly (Lane&, std::size_t inputFrames, std::size_t frames);
    void transformBlock (Lane&, std::uint64_t block, std::size_t offset, std::size_t inputFrames);
    void sumBlocks (Lane&, std::uint64_t firstBlock, std::size_t count, std::size_t offset, std::uint64_t inputBlocks);
    void exchangeOverlap (Lane&, std::size_t frames);

    const OfflineKernel<T>& kernel;
    Arithmetic<T> arithmetic = Arithmetic<T>::get();
    std::vector<Lane> lanes;
    std::vector<SpectrumHistory<T>> histories; ///< One for all lanes, or one each if no block needs an earlier one.
    Channels<T> overlap;
    Turnstile transformed, overlapped;
};
} // namespace faltung
