// Included once for each instruction set, as Vectors.h is.

#include "Base/Vectors.h"
#include "Fft/Butterflies.h"

#if defined(FALTUNG_TILES_PER_TARGET) == defined(HWY_TARGET_TOGGLE)
#ifdef FALTUNG_TILES_PER_TARGET
#undef FALTUNG_TILES_PER_TARGET
#else
#define FALTUNG_TILES_PER_TARGET
#endif

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
/** What the transform does to four complex vectors while they are in registers. */
template <typename T>
struct Tiles : Vectors<T>
{
    using TileLayout = butterflies::TileLayout;
    using Base = Vectors<T>;
    using Base::d, Base::lanes, Base::span, Base::load, Base::store;
    using V = typename Base::V;
    using C = typename Base::Complex;

    struct Tile
    {
        C a, b, c, e;
    };

    /** A 128-bit block is the unit that processors shuffle within cheaply. */
    static constexpr std::size_t blocks = lanes * sizeof (T) / 16;
    static constexpr std::size_t blockLevels = blocks == 4 ? 2 : (blocks == 2 ? 1 : 0);
    static constexpr std::size_t innerLevels = lanes == 1 ? 0 : (sizeof (T) == 4 ? 2 : 1);
    static constexpr std::size_t twiddlesPerTile = (blockLevels + innerLevels) * span;

    static HWY_INLINE C broadcast (const T* pair) { return { hn::Set (d, pair[0]), hn::Set (d, pair[1]) }; }

    static HWY_INLINE Tile loadTile (const T* p, std::size_t leg)
    {
        return { load (p), load (p + leg), load (p + 2 * leg), load (p + 3 * leg) };
    }

    static HWY_INLINE void storeTile (const Tile& t, T* p, std::size_t leg)
    {
        store (t.a, p);
        store (t.b, p + leg);
        store (t.c, p + 2 * leg);
        store (t.e, p + 3 * leg);
    }

    /** x + y z^(n/2), modulo z^(n/2) - w and modulo z^(n/2) + w. */
    static HWY_INLINE void split (C& x, C& y, const C& w)
    {
        const V re = hn::NegMulAdd (y.im, w.im, hn::Mul (y.re, w.re));
        const V im = hn::MulAdd (y.re, w.im, hn::Mul (y.im, w.re));
        y = { hn::Sub (x.re, re), hn::Sub (x.im, im) };
        x = { hn::Add (x.re, re), hn::Add (x.im, im) };
    }

    /** The same with i w, which is always the twiddle of a node's right-hand sibling. */
    static HWY_INLINE void splitSibling (C& x, C& y, const C& w)
    {
        const V re = hn::NegMulAdd (y.im, w.im, hn::Mul (y.re, w.re));
        const V im = hn::MulAdd (y.re, w.im, hn::Mul (y.im, w.re));
        y = { hn::Add (x.re, im), hn::Sub (x.im, re) };
        x = { hn::Sub (x.re, im), hn::Add (x.im, re) };
    }

    static HWY_INLINE C timesConjugate (V re, V im, const C& w)
    {
        return { hn::MulAdd (im, w.im, hn::Mul (re, w.re)), hn::NegMulAdd (re, w.im, hn::Mul (im, w.re)) };
    }

    /** Undoes split(), except for a factor of 2. */
    static HWY_INLINE void join (C& x, C& y, const C& w)
    {
        const C difference = timesConjugate (hn::Sub (x.re, y.re), hn::Sub (x.im, y.im), w);
        x = { hn::Add (x.re, y.re), hn::Add (x.im, y.im) };
        y = difference;
    }

    static HWY_INLINE void joinSibling (C& x, C& y, const C& w)
    {
        const C difference = timesConjugate (hn::Sub (x.im, y.im), hn::Sub (y.re, x.re), w);
        x = { hn::Add (x.re, y.re), hn::Add (x.im, y.im) };
        y = difference;
    }

    static HWY_INLINE void splitFour (Tile& t, const C& w, const C& child)
    {
        split (t.a, t.c, w);
        split (t.b, t.e, w);
        split (t.a, t.b, child);
        splitSibling (t.c, t.e, child);
    }

    static HWY_INLINE void joinFour (Tile& t, const C& w, const C& child)
    {
        join (t.a, t.b, child);
        joinSibling (t.c, t.e, child);
        join (t.a, t.c, w);
        join (t.b, t.e, w);
    }

    enum class Unit
    {
        half,
        block,
        lane
    };

#if HWY_TARGET != HWY_SCALAR
    template <Unit unit>
    static HWY_INLINE void exchange (V& x, V& y)
    {
        const V first = x;

        if constexpr (unit == Unit::half)
        {
            x = hn::ConcatLowerLower (d, y, first);
            y = hn::ConcatUpperUpper (d, y, first);
        }
        else if constexpr (unit == Unit::block)
        {
            x = hn::OddEvenBlocks (hn::SwapAdjacentBlocks (y), first);
            y = hn::OddEvenBlocks (y, hn::SwapAdjacentBlocks (first));
        }
        else
        {
            x = hn::InterleaveLower (d, first, y);
            y = hn::InterleaveUpper (d, first, y);
        }
    }
#endif

    /** Transposes across the 128-bit blocks or within them, bringing one or two levels out of the lanes and into the
        vectors. It is its own inverse.
    */
    template <bool acrossBlocks>
    static HWY_INLINE void transpose ([[maybe_unused]] Tile& t)
    {
#if HWY_TARGET != HWY_SCALAR
        constexpr Unit outer = acrossBlocks ? Unit::half : Unit::lane;
        constexpr Unit inner = acrossBlocks ? Unit::block : Unit::lane;

        exchange<outer> (t.a.re, t.c.re);
        exchange<outer> (t.a.im, t.c.im);
        exchange<outer> (t.b.re, t.e.re);
        exchange<outer> (t.b.im, t.e.im);

        if constexpr (levelsOf (acrossBlocks) == 2)
        {
            exchange<inner> (t.a.re, t.b.re);
            exchange<inner> (t.a.im, t.b.im);
            exchange<inner> (t.c.re, t.e.re);
            exchange<inner> (t.c.im, t.e.im);
        }
#endif
    }

    static constexpr std::size_t levelsOf (bool acrossBlocks) { return acrossBlocks ? blockLevels : innerLevels; }

    /** After a single level the middle vectors trade names, so that siblings are again (a, b) and (c, e). */
    static HWY_INLINE void swapMiddle (Tile& t) { t = { t.a, t.c, t.b, t.e }; }

    template <bool acrossBlocks>
    static HWY_INLINE void splitLanes (Tile& t, const T* twiddles)
    {
        if constexpr (levelsOf (acrossBlocks) > 0)
            transpose<acrossBlocks> (t);

        if constexpr (levelsOf (acrossBlocks) == 2)
        {
            splitFour (t, load (twiddles), load (twiddles + span));
        }
        else if constexpr (levelsOf (acrossBlocks) == 1)
        {
            split (t.a, t.c, load (twiddles));
            splitSibling (t.b, t.e, load (twiddles));
            swapMiddle (t);
        }
    }

    template <bool acrossBlocks>
    static HWY_INLINE void joinLanes (Tile& t, const T* twiddles)
    {
        if constexpr (levelsOf (acrossBlocks) == 2)
        {
            joinFour (t, load (twiddles), load (twiddles + span));
        }
        else if constexpr (levelsOf (acrossBlocks) == 1)
        {
            swapMiddle (t);
            join (t.a, t.c, load (twiddles));
            joinSibling (t.b, t.e, load (twiddles));
        }

        if constexpr (levelsOf (acrossBlocks) > 0)
            transpose<acrossBlocks> (t);
    }

    template <bool acrossBlocks>
    static void traceLanes (T* labels, TileLayout& result)
    {
        if constexpr (levelsOf (acrossBlocks) > 0)
        {
            Tile t = loadTile (labels, span);
            transpose<acrossBlocks> (t);

            if constexpr (levelsOf (acrossBlocks) == 1)
                swapMiddle (t);

            storeTile (t, labels, span);

            for (std::size_t level = 0; level < levelsOf (acrossBlocks); ++level, ++result.laneLevels)
                for (std::size_t lane = 0; lane < lanes; ++lane)
                    result.pointInLane[result.laneLevels][lane] = static_cast<std::size_t> (labels[lane]);
        }
    }

    /** Found by sending the points' numbers through the real shuffles, so the tables cannot disagree with them. */
    static TileLayout layout()
    {
        alignas (64) std::array<T, 4 * span> labels {};
        TileLayout result;

        for (std::size_t point = 0; point < 4 * lanes; ++point)
            labels[point / lanes * span + point % lanes] = static_cast<T> (point);

        traceLanes<true> (labels.data(), result);
        traceLanes<false> (labels.data(), result);

        for (std::size_t slot = 0; slot < 4 * lanes; ++slot)
            result.finalPoint[slot] = static_cast<std::size_t> (labels[slot / lanes * span + slot % lanes]);

        return result;
    }
};
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
