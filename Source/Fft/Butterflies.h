#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

/** The contract between Transform, which plans, and the vector code that does the arithmetic.

    Data is a row of complex vectors: `lanes` real parts, then `lanes` imaginary parts. Four of them are a tile.
    Sub-blocks are numbered as a binary heap: the whole is node 1, and node h splits into 2h and 2h + 1.
*/
namespace faltung::butterflies
{
struct Step
{
    enum class Kind : std::uint8_t
    {
        entry, ///< Between the caller's coefficients and the work space, with the first 0, 1 or 2 levels.
        pass,  ///< Two levels on part of a large sub-block.
        leaf   ///< All remaining levels of a sub-block that fits the L1 cache.
    };

    Kind kind;
    std::uint32_t first;  ///< The first vector.
    std::uint32_t count;  ///< Butterflies, or for a leaf its vectors.
    std::uint32_t stride; ///< Vectors between the legs of a butterfly.
    std::uint32_t node;
};

template <typename T>
struct Tables
{
    std::size_t points;
    const T* nodeTwiddles; ///< For node h, at 4h: its own twiddle, then that of node 2h.
    const T* laneTwiddles; ///< For each tile, a complex vector for each level below the width of a vector.
};

template <typename T>
struct Forward
{
    const T* input;
    std::size_t count; ///< Coefficients to read: whole vectors, at most 2 * points. The rest count as zero.
    T* work;
    T* tiles;
    std::size_t tileStride; ///< Numbers from one tile of the result to the next.
};

template <typename T>
struct Inverse
{
    T* work; ///< Holds the spectrum, and is used up.
    T* low;
    T* high;
    std::size_t addCount; ///< This many coefficients of `low`, whole vectors, are added to; the rest are replaced.
};

/** Where the shuffles inside a tile put its points. */
struct TileLayout
{
    static constexpr std::size_t maxLanes = 16;

    std::size_t laneLevels = 0;
    std::array<std::array<std::size_t, maxLanes>, 4> pointInLane {}; ///< By level: a point of each lane's sub-block.
    std::array<std::size_t, 4 * maxLanes> finalPoint {};             ///< By vector, then lane.
};

template <typename T>
struct Routines
{
    std::size_t lanes;
    TileLayout (*layout)();
    void (*forward) (const Tables<T>&, const Forward<T>&, const Step* begin, const Step* end) noexcept;
    void (*inverse) (const Tables<T>&, const Inverse<T>&, const Step* begin, const Step* end) noexcept;
};

template <typename T>
Routines<T> routines();
} // namespace faltung::butterflies
