#include "Fft/Butterflies.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Fft/Butterflies.cpp"
#include <hwy/foreach_target.h>

#include "Fft/Vectors.h"

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace
{
using namespace butterflies;

template <typename T>
struct Butterflies : Vectors<T>
{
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

    /** Undoes split(), but for a factor of 2. */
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

    template <bool isForward>
    static HWY_INLINE void pass (T* p, std::size_t count, std::size_t stride, const T* twiddles)
    {
        const C w = broadcast (twiddles), child = broadcast (twiddles + 2);

        for (const T* end = p + count * span; p != end; p += span)
        {
            Tile t = loadTile (p, stride * span);

            if constexpr (isForward)
                splitFour (t, w, child);
            else
                joinFour (t, w, child);

            storeTile (t, p, stride * span);
        }
    }

    /** Two levels on every sub-block of `vectors` vectors in a leaf. */
    template <bool isForward>
    static HWY_INLINE void leafPass (const Tables<T>& tables, T* work, const Step& step, std::size_t vectors)
    {
        const T* twiddles = tables.nodeTwiddles + 4 * (step.node * (step.count / vectors));

        for (std::size_t v = step.first; v < step.first + step.count; v += vectors, twiddles += 4)
            pass<isForward> (work + v * span, vectors / 4, vectors / 4, twiddles);
    }

    static HWY_INLINE void forwardLeaf (const Tables<T>& tables, const Forward<T>& io, const Step& step)
    {
        for (std::size_t vectors = step.count; vectors >= 4; vectors /= 4)
            leafPass<true> (tables, io.work, step, vectors);

        for (std::size_t tile = step.first / 4; tile < (step.first + step.count) / 4; ++tile)
        {
            const T* twiddles = tables.laneTwiddles + tile * twiddlesPerTile;
            Tile t = loadTile (io.work + 4 * tile * span, span);
            splitLanes<true> (t, twiddles);
            splitLanes<false> (t, twiddles + blockLevels * span);
            storeTile (t, io.tiles + tile * io.tileStride, span);
        }
    }

    static HWY_INLINE void inverseLeaf (const Tables<T>& tables, T* work, const Step& step)
    {
        for (std::size_t tile = step.first / 4; tile < (step.first + step.count) / 4; ++tile)
        {
            const T* twiddles = tables.laneTwiddles + tile * twiddlesPerTile;
            Tile t = loadTile (work + 4 * tile * span, span);
            joinLanes<false> (t, twiddles + blockLevels * span);
            joinLanes<true> (t, twiddles);
            storeTile (t, work + 4 * tile * span, span);
        }

        for (std::size_t vectors = 4; vectors <= step.count; vectors *= 4)
            leafPass<false> (tables, work, step, vectors);
    }

    static HWY_INLINE C read (const Forward<T>& io, std::size_t points, std::size_t vector)
    {
        const std::size_t at = vector * lanes;
        return { at < io.count ? hn::LoadU (d, io.input + at) : hn::Zero (d),
                 at + points < io.count ? hn::LoadU (d, io.input + at + points) : hn::Zero (d) };
    }

    static HWY_INLINE void write (const C& value, const Inverse<T>& io, std::size_t vector)
    {
        const std::size_t at = vector * lanes;
        hn::StoreU (at < io.addCount ? hn::Add (value.re, hn::LoadU (d, io.low + at)) : value.re, d, io.low + at);
        hn::StoreU (value.im, d, io.high + at);
    }

    static HWY_INLINE void enter (const Tables<T>& tables, const Forward<T>& io, const Step& step)
    {
        const C w = broadcast (tables.nodeTwiddles + 4), child = broadcast (tables.nodeTwiddles + 6);
        const std::size_t n = tables.points, s = step.stride, end = step.first + step.count;

        if (4 * s * lanes == n)
        {
            for (std::size_t v = step.first; v < end; ++v)
            {
                Tile t { read (io, n, v), read (io, n, v + s), read (io, n, v + 2 * s), read (io, n, v + 3 * s) };
                splitFour (t, w, child);
                storeTile (t, io.work + v * span, s * span);
            }
        }
        else if (2 * s * lanes == n)
        {
            for (std::size_t v = step.first; v < end; ++v)
            {
                C x = read (io, n, v), y = read (io, n, v + s);
                split (x, y, w);
                store (x, io.work + v * span);
                store (y, io.work + (v + s) * span);
            }
        }
        else
        {
            for (std::size_t v = step.first; v < end; ++v)
                store (read (io, n, v), io.work + v * span);
        }
    }

    static HWY_INLINE void leave (const Tables<T>& tables, const Inverse<T>& io, const Step& step)
    {
        const C w = broadcast (tables.nodeTwiddles + 4), child = broadcast (tables.nodeTwiddles + 6);
        const std::size_t n = tables.points, s = step.stride, end = step.first + step.count;

        if (4 * s * lanes == n)
        {
            for (std::size_t v = step.first; v < end; ++v)
            {
                Tile t = loadTile (io.work + v * span, s * span);
                joinFour (t, w, child);
                write (t.a, io, v);
                write (t.b, io, v + s);
                write (t.c, io, v + 2 * s);
                write (t.e, io, v + 3 * s);
            }
        }
        else if (2 * s * lanes == n)
        {
            for (std::size_t v = step.first; v < end; ++v)
            {
                C x = load (io.work + v * span), y = load (io.work + (v + s) * span);
                join (x, y, w);
                write (x, io, v);
                write (y, io, v + s);
            }
        }
        else
        {
            for (std::size_t v = step.first; v < end; ++v)
                write (load (io.work + v * span), io, v);
        }
    }

    // Vector stores may alias anything, so the arguments are copied to where the compiler can keep them in registers.
    static void forward (const Tables<T>& sharedTables, const Forward<T>& sharedIo, const Step* begin,
                         const Step* end) noexcept
    {
        const Tables<T> tables = sharedTables;
        const Forward<T> io = sharedIo;

        while (begin != end)
        {
            const Step step = *begin++;

            if (step.kind == Step::Kind::leaf)
                forwardLeaf (tables, io, step);
            else if (step.kind == Step::Kind::pass)
                pass<true> (io.work + step.first * span, step.count, step.stride, tables.nodeTwiddles + 4 * step.node);
            else
                enter (tables, io, step);
        }
    }

    static void inverse (const Tables<T>& sharedTables, const Inverse<T>& sharedIo, const Step* begin,
                         const Step* end) noexcept
    {
        const Tables<T> tables = sharedTables;
        const Inverse<T> io = sharedIo;

        while (end != begin)
        {
            const Step step = *--end;

            if (step.kind == Step::Kind::leaf)
                inverseLeaf (tables, io.work, step);
            else if (step.kind == Step::Kind::pass)
                pass<false> (io.work + step.first * span, step.count, step.stride, tables.nodeTwiddles + 4 * step.node);
            else
                leave (tables, io, step);
        }
    }

    static Routines<T> table() { return { lanes, layout, forward, inverse }; }
};

void getButterflies (Routines<float>* single, Routines<double>* wide)
{
    *single = Butterflies<float>::table();
    *wide = Butterflies<double>::table();
}
} // namespace
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace faltung
{
HWY_EXPORT (getButterflies);

template <typename T>
butterflies::Routines<T> butterflies::routines()
{
    return pickPrecision<Routines, T> (HWY_DYNAMIC_DISPATCH (getButterflies));
}

template butterflies::Routines<float> butterflies::routines();
template butterflies::Routines<double> butterflies::routines();
} // namespace faltung
#endif
