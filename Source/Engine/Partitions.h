#pragma once

#include "Base/Checkpoint.h"
#include "Engine/faltung/Kernel.h"
#include "Fft/Arithmetic.h"
#include "Fft/Transform.h"

#include <span>

namespace faltung
{
/** The recent spectra of each input, stored as ProductSum wants them. Blocks are numbered from 0. */
template <typename T>
class SpectrumHistory
{
public:
    SpectrumHistory (const Transform<T>& transform, std::size_t inputs, std::size_t blocks, Slab* slab = nullptr)
        : slotCount (blocks), tileSize (transform.tileSize()), perInput (blocks * transform.spectrumSize()),
          spectra (inputs * perInput, slab)
    {}

    /** Touches every page now, so that the audio thread meets no page fault. */
    void touch()
    {
        inPieces (spectra.size(), [this] (std::size_t first, std::size_t last)
                  { std::fill (spectra.data() + first, spectra.data() + last, T {}); });
    }

    /** The transform that puts `count` samples here as an input's block. */
    typename Transform<T>::Forward receive (std::size_t input, std::uint64_t block, const T* samples, std::size_t count,
                                            T* work) noexcept
    {
        return { samples, count, work, spectra.data() + input * perInput + slotOf (block) * tileSize,
                 slotCount * tileSize };
    }

    const T* of (std::size_t input) const noexcept { return spectra.data() + input * perInput; }
    std::size_t slots() const noexcept { return slotCount; }
    std::size_t slotOf (std::uint64_t block) const noexcept
    {
        return slotCount - 1 - static_cast<std::size_t> (block % slotCount);
    }

    /** The slot of the block that came `blocks` before the one in `slot`. It avoids a division, which is slow per path.
     */
    std::size_t slotBefore (std::size_t slot, std::size_t blocks) const noexcept
    {
        return slot + blocks < slotCount ? slot + blocks : (slot + blocks) % slotCount;
    }

private:
    std::size_t slotCount, tileSize, perInput;
    AlignedBuffer<T> spectra;
};

/** A stretch of a kernel, cut into equal partitions and transformed. Immutable, so threads and streams may share it.

    Equal paths are stored once, and silent partitions at either end of a path not at all. The paths to one output
    share their tiles, so that a matrix is read in long runs.
*/
template <typename T>
class Partitions
{
public:
    /** Takes `count` partitions of `taps` taps each, from `firstTap` on. */
    Partitions (const Kernel&, std::size_t points, std::size_t firstTap, std::size_t taps, std::size_t count,
                Slab* = nullptr);

    const Transform<T>& transform() const noexcept { return *fft; }

    /** How many blocks of input an output block depends on. */
    std::size_t depth() const noexcept { return blocksDeep; }

    /** Partitions over all paths: the products that one block costs. */
    std::size_t products() const noexcept;

    /** The most that describeSums() writes for all outputs together. */
    std::size_t maxSums() const noexcept { return paths.size() + outputs; }

    bool reads (std::size_t input) const noexcept;
    bool writes (std::size_t output) const noexcept;

    /** The input's blocks from `first` up to `last`. */
    struct Blocks
    {
        std::uint64_t first, last;
    };

    /** Writes at `sums` what those blocks give to an output's block, and returns the end of what it wrote. They are
        added to `spectrum`, unless they begin with block 0: then they replace it.
    */
    ProductSum<T>* describeSums (std::size_t output, std::uint64_t block, const SpectrumHistory<T>&, Blocks,
                                 T* spectrum, ProductSum<T>* sums) const noexcept;

    /** Likewise, what the input up to `block` gives to that block and the next few. Not before depth() blocks have
       come, and only for an output that is written.
    */
    ProductSumAhead<T>* describeSumsAhead (std::size_t output, std::uint64_t block, const SpectrumHistory<T>&,
                                           const std::array<T*, blocksAtOnce>& spectra,
                                           ProductSumAhead<T>* sums) const noexcept;

private:
    struct Path
    {
        std::size_t input, output, first, count, perTile;
        const T* spectra;
    };

    auto firstPathTo (std::size_t output) const noexcept
    {
        return std::partition_point (paths.begin(), paths.end(),
                                     [output] (const Path& path) { return path.output < output; });
    }

    void transformPath (std::span<const double> stretch, std::size_t taps, const Path&, T* spectra) const;

    std::shared_ptr<const Transform<T>> fft;
    std::size_t outputs, blocksDeep = 1;
    bool fetchesNext =
        false; ///< Not for a small transform, nor for a matrix, whose runs the processor finds by itself.
    std::vector<Path> paths;
    std::vector<AlignedBuffer<T>> storage;
};

/** The first taps of a kernel, for the direct filter. */
template <typename T>
class DirectTaps
{
public:
    /** `count` is a multiple of vectorFrames. */
    DirectTaps (const Kernel&, std::size_t count, Slab* = nullptr);

    /** out = base + what the inputs give this output. Each input has `count` earlier samples before its pointer.
        `base` may be null. `frames` is rounded up to whole vectors.
    */
    void apply (std::size_t output, const T* const* in, const T* base, T* out, std::size_t frames) const noexcept;

private:
    struct Path
    {
        std::size_t input;
        AlignedBuffer<T> taps;
    };

    Arithmetic<T> arithmetic = Arithmetic<T>::get();
    std::vector<std::vector<Path>> pathsByOutput;
};

/** What the cost models need to know of a kernel. */
struct KernelShape
{
    std::size_t inputs = 1, outputs = 1, paths = 1;
    std::size_t length = 1;                            ///< Up to the last tap that is not zero, and at least 1.
    std::size_t differentPaths = 1, differentTaps = 1; ///< Equal paths count once.

    /** Whether the paths outnumber the channels, so that products cost more than transforms. */
    bool isMatrix() const noexcept { return paths > inputs + outputs; }

    static KernelShape of (const Kernel&);
};
} // namespace faltung
