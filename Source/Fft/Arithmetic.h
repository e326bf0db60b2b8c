#pragma once

#include <array>
#include <cstddef>

namespace faltung
{
/** A sum of products of spectra: the convolution, over blocks, of an input's recent spectra with a path's partitions.

    Both are stored tile by tile, with all the spectra's copies of a tile side by side. The sum then reads two
    straight runs of memory, however many terms it has, and writes each result once.
*/
template <typename T>
struct ProductSum
{
    const T* history;    ///< [tile][slot]: a ring of spectra.
    std::size_t slots;   ///< The size of that ring.
    std::size_t slot;    ///< The slot for the first term. Each further term takes the next slot.
    const T* partitions; ///< [tile][partition], at the partition for the first term.
    std::size_t perTile; ///< Partitions stored for each tile.
    std::size_t terms;   ///< May be zero.
    T* sum;              ///< One spectrum.
    bool add;            ///< Adds to `sum`, or replaces it.
    bool fetchesNext;    ///< Asks the memory for the next tile's terms meanwhile.
};

inline constexpr std::size_t blocksAtOnce = 4;

/** A ProductSum, and with the same reading of memory what its spectra give to the next three blocks. */
template <typename T>
struct ProductSumAhead
{
    ProductSum<T> now;
    std::array<T*, blocksAtOnce - 1>
        later;              ///< In the sum for each, a partition meets the slot before the one it met last.
    std::size_t newerSlots; ///< How many of the slots before `now.slot` have come. The rest count as zero.
};

/** The vector routines, besides the transform, that the convolvers are made of. None allocates. */
template <typename T>
struct Arithmetic
{
    /** The functions for the instruction set in use. */
    static Arithmetic get();

    /** Works out each of `count` sums, in order, on the tiles from `firstTile` up to `lastTile`. */
    void (*sumProducts) (const ProductSum<T>* sums, std::size_t count, std::size_t firstTile,
                         std::size_t lastTile) noexcept;

    void (*sumProductsAhead) (const ProductSumAhead<T>* sums, std::size_t count, std::size_t firstTile,
                              std::size_t lastTile) noexcept;

    /** out[n] = base[n] + the sum of taps[k] * in[n - k]. `base` may be `out`, or null for zeros.

        `tapCount` is a multiple of vectorFrames, and `frames` is rounded up to whole vectors. An output's rounding
        does not depend on its place in the call.
    */
    void (*fir) (const T* in, const T* taps, std::size_t tapCount, const T* base, T* out, std::size_t frames) noexcept;

    /** out[n] = the sum of sources[s][n], on a multiple of vectorFrames. `out` may be one of the sources. */
    void (*sum) (const T* const* sources, std::size_t count, T* out, std::size_t frames) noexcept;

    /** Copies, putting zero for NaN, infinity and denormals. Returns whether anything else than zero was written. */
    bool (*copyAudible) (const T* in, T* out, std::size_t frames) noexcept;

    /** The index of the first sample that copyAudible() would keep, or `frames`. */
    std::size_t (*findAudible) (const T* in, std::size_t frames) noexcept;
};
} // namespace faltung
