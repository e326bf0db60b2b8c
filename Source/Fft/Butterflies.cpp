#include "Fft/Butterflies.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Fft/Butterflies.cpp"
#include <hwy/foreach_target.h>

#include "Base/Prefetch.h"
#include "Fft/Tiles.h"

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace
{
using namespace butterflies;

/** The steps of the transform: its passes over memory. */
template <typename T>
struct Butterflies : Tiles<T>
{
    using Base = Tiles<T>;
    using Base::broadcast, Base::loadTile, Base::storeTile, Base::split, Base::join, Base::splitFour, Base::joinFour;
    using Base::d, Base::lanes, Base::span, Base::load, Base::store, Base::blockLevels, Base::twiddlesPerTile,
        Base::layout;
    using C = typename Base::C;
    using Tile = typename Base::Tile;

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
        // A history's tiles lie far apart, and are old.
        for (std::size_t tile = step.first / 4;
             io.tiles != io.work && tables.points >= 2048 && tile < (step.first + step.count) / 4; ++tile)
            prefetch (io.tiles + tile * io.tileStride, 4 * span);

        for (std::size_t vectors = step.count; vectors >= 4; vectors /= 4)
            leafPass<true> (tables, io.work, step, vectors);

        for (std::size_t tile = step.first / 4; tile < (step.first + step.count) / 4; ++tile)
        {
            const T* twiddles = tables.laneTwiddles + tile * twiddlesPerTile;
            Tile t = loadTile (io.work + 4 * tile * span, span);
            Base::template splitLanes<true> (t, twiddles);
            Base::template splitLanes<false> (t, twiddles + blockLevels * span);
            storeTile (t, io.tiles + tile * io.tileStride, span);
        }
    }

    static HWY_INLINE void inverseLeaf (const Tables<T>& tables, T* work, const Step& step)
    {
        // The leaves come from the last to the first, which the processor does not foresee. That counts only where
        // the spectrum is far larger than the L2 cache.
        const auto fetchesNext = tables.points >= (1 << 18) && step.first > 0;

        for (std::size_t tile = step.first / 4; tile < (step.first + step.count) / 4; ++tile)
        {
            const T* twiddles = tables.laneTwiddles + tile * twiddlesPerTile;

            if (fetchesNext)
            {
                prefetch (work + (4 * tile - step.count) * span, 4 * span);
                prefetch (twiddles - step.count / 4 * twiddlesPerTile, twiddlesPerTile);
            }

            Tile t = loadTile (work + 4 * tile * span, span);
            Base::template joinLanes<false> (t, twiddles + blockLevels * span);
            Base::template joinLanes<true> (t, twiddles);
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
