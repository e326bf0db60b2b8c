#include "Engine/ChunkConvolver.h"

namespace faltung
{
template <typename T>
OfflineKernel<T>::OfflineKernel (const Kernel& kernel)
    : OfflineKernel (kernel, OfflinePlan::choose (KernelShape::of (kernel), sizeof (T)))
{}

template <typename T>
OfflineKernel<T>::OfflineKernel (const Kernel& kernel, const OfflinePlan& chosen)
    : inputs (kernel.inputs()), outputs (kernel.outputs()), plan (chosen)
{
    if (plan.points == 0)
        direct = std::make_unique<DirectTaps<T>> (kernel, plan.taps);
    else
        partitions = std::make_unique<Partitions<T>> (kernel, plan.points, 0, plan.taps, plan.partitions);
}

template <typename T>
ChunkConvolver<T>::ChunkConvolver (const OfflineKernel<T>& prepared, std::size_t laneCount,
                                   std::uint64_t mostInputFrames)
    : kernel (prepared), lanes (laneCount), overlap (Channels<T>::zeros (prepared.outputs, prepared.plan.taps))
{
    const auto& plan = kernel.plan;

    for (auto& lane : lanes)
    {
        lane.output = Channels<T> (kernel.outputs, chunkFrames() + plan.taps);

        if (! kernel.partitions)
        {
            lane.input = Channels<T>::zeros (kernel.inputs, chunkFrames() + plan.taps, plan.taps);
            continue;
        }

        const auto together = plan.sumsTogether ? plan.blocksPerChunk : 1;
        lane.input = Channels<T> (kernel.inputs, chunkFrames());
        lane.spectra = Channels<T> (together * plan.outputsTogether, 2 * plan.points);
        lane.sums.resize (together * plan.outputsTogether * kernel.inputs);

        if (! plan.sumsTogether)
            histories.emplace_back (kernel.partitions->transform(), kernel.inputs, 1);
        else if (histories.empty())
            histories.emplace_back (
                kernel.partitions->transform(), kernel.inputs,
                static_cast<std::size_t> (std::min<std::uint64_t> (
                    laneCount * together + kernel.partitions->depth() - 1, mostInputFrames / plan.blockFrames + 1)));
    }
}

template <typename T>
void ChunkConvolver<T>::process (std::uint64_t chunk, std::uint64_t inputEnd, std::size_t frames)
{
    auto& lane = lanes[chunk % lanes.size()];
    const auto& plan = kernel.plan;
    const auto inputFrames =
        static_cast<std::size_t> (inputEnd - std::min<std::uint64_t> (inputEnd, chunk * chunkFrames()));
    const auto blocks = divideRoundingUp (frames, plan.blockFrames);
    const auto firstBlock = chunk * plan.blocksPerChunk;
    const auto inputBlocks = (inputEnd + plan.blockFrames - 1) / plan.blockFrames;

    if (kernel.direct)
    {
        filterDirectly (lane, inputFrames, frames);
    }
    else
    {
        for (std::size_t b = 0; b < blocks; ++b)
        {
            transformBlock (lane, firstBlock + b, b * plan.blockFrames, inputFrames);

            if (! plan.sumsTogether)
                sumBlocks (lane, firstBlock + b, 1, b * plan.blockFrames, inputBlocks);
        }

        if (plan.sumsTogether)
        {
            transformed.pass (chunk, [] {});
            sumBlocks (lane, firstBlock, blocks, 0, inputBlocks);
        }
    }

    overlapped.pass (chunk, [&] { exchangeOverlap (lane, frames); });
}

template <typename T>
void ChunkConvolver<T>::filterDirectly (Lane& lane, std::size_t inputFrames, std::size_t frames)
{
    for (std::size_t input = 0; input < kernel.inputs; ++input)
        std::fill (lane.input[input] + inputFrames, lane.input[input] + chunkFrames(), T {});

    for (std::size_t output = 0; output < kernel.outputs; ++output)
        kernel.direct->apply (output, lane.input.data(), nullptr, lane.output[output],
                              roundUp (frames, vectorFrames) + kernel.plan.taps);
}

template <typename T>
void ChunkConvolver<T>::transformBlock (Lane& lane, std::uint64_t block, std::size_t offset, std::size_t inputFrames)
{
    if (offset >= inputFrames)
        return;

    auto& history = histories[block / kernel.plan.blocksPerChunk % histories.size()];
    const auto present = std::min (kernel.plan.blockFrames, inputFrames - offset);
    const auto padded = roundUp (present, vectorFrames);

    for (std::size_t input = 0; input < kernel.inputs; ++input)
    {
        if (kernel.partitions->reads (input))
        {
            auto* samples = lane.input[input] + offset;
            std::fill (samples + present, samples + padded, T {});
            kernel.partitions->transform().forward (history.receive (input, block, samples, padded, lane.spectra[0]));
        }
    }
}

template <typename T>
void ChunkConvolver<T>::sumBlocks (Lane& lane, std::uint64_t firstBlock, std::size_t count, std::size_t offset,
                                   std::uint64_t inputBlocks)
{
    const auto& plan = kernel.plan;
    const auto& transform = kernel.partitions->transform();
    const auto& history = histories[firstBlock / plan.blocksPerChunk % histories.size()];

    for (std::size_t first = 0; first < kernel.outputs; first += plan.outputsTogether)
    {
        // All the blocks in one sweep over the tiles: each tile of the kernel is fetched once for the lot.
        const auto spectra = count * std::min (plan.outputsTogether, kernel.outputs - first);
        auto* end = lane.sums.data();

        for (std::size_t s = 0; s < spectra; ++s)
            end = kernel.partitions->describeSums (first + s / count, firstBlock + s % count, history,
                                                   { 0, inputBlocks }, lane.spectra[s], end);

        // The blocks share nearly all their terms, so one fetches for all.
        for (auto* sum = lane.sums.data(); sum != end; ++sum)
            sum->fetchesNext = plan.sumsTogether && sum->sum == lane.spectra[count - 1];

        arithmetic.sumProducts (lane.sums.data(), static_cast<std::size_t> (end - lane.sums.data()), 0,
                                transform.tiles());

        for (std::size_t s = 0; s < spectra; ++s)
        {
            const auto at = offset + s % count * plan.blockFrames;
            auto* out = lane.output[first + s / count] + at;
            transform.inverse ({ lane.spectra[s], out, out + plan.points, at == 0 ? 0 : plan.taps });
        }
    }
}

template <typename T>
void ChunkConvolver<T>::exchangeOverlap (Lane& lane, std::size_t frames)
{
    const auto taps = kernel.plan.taps;

    for (std::size_t output = 0; output < kernel.outputs; ++output)
    {
        const std::array<const T*, 2> parts { lane.output[output], overlap[output] };
        arithmetic.sum (parts.data(), parts.size(), lane.output[output],
                        std::min (taps, roundUp (frames, vectorFrames)));

        if (frames == chunkFrames())
            std::copy_n (lane.output[output] + frames, taps, overlap[output]);
    }
}

template struct OfflineKernel<float>;
template struct OfflineKernel<double>;
template class ChunkConvolver<float>;
template class ChunkConvolver<double>;
} // namespace faltung
