#include "Fft/Arithmetic.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Fft/Arithmetic.cpp"
#include <hwy/foreach_target.h>

#include "Base/Prefetch.h"
#include "Base/Vectors.h"

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace
{
template <typename T>
struct ArithmeticCode : Vectors<T>
{
    using Base = Vectors<T>;
    using Base::d, Base::lanes, Base::span, Base::load, Base::store;
    using V = typename Base::V;
    using C = typename Base::Complex;

    static constexpr std::size_t tileSize = 4 * span;

    static HWY_INLINE void multiplyAdd (C& total, const T* first, const T* second)
    {
        multiplyAdd (total, load (first), load (second));
    }

    static HWY_INLINE void multiplyAdd (C& total, const C& x, const C& h)
    {
        total.re = hn::NegMulAdd (x.im, h.im, hn::MulAdd (x.re, h.re, total.re));
        total.im = hn::MulAdd (x.im, h.re, hn::MulAdd (x.re, h.im, total.im));
    }

    struct Totals
    {
        C a, b, c, e;
    };

    static HWY_INLINE Totals loadTotals (bool isKept, const T* a, const T* b, const T* c, const T* e)
    {
        const C zero { hn::Zero (d), hn::Zero (d) };
        return isKept ? Totals { load (a), load (b), load (c), load (e) } : Totals { zero, zero, zero, zero };
    }

    /** Whether the totals can stay in registers from the sum before, as they can for all the paths to one output. */
    static HWY_INLINE bool goesOn (const ProductSum<T>& job, const T* sum) { return job.add && job.sum == sum; }

    template <bool fetchesNext>
    static HWY_INLINE void addTerms (Totals& totals, const ProductSum<T>& job, std::size_t tile)
    {
        // The ring is filled from its end to its start, so that going back in time is going forward in memory.
        const T* ring = job.history + tile * job.slots * tileSize;
        const T* ringEnd = ring + job.slots * tileSize;
        const T* x = ring + job.slot * tileSize;
        const T* h = job.partitions + tile * job.perTile * tileSize;

        for (std::size_t term = 0; term < job.terms; ++term, h += tileSize)
        {
            if constexpr (fetchesNext)
            {
                prefetch (x + job.slots * tileSize, tileSize);
                prefetch (h + job.perTile * tileSize, tileSize);
            }

            multiplyAdd (totals.a, x, h);
            multiplyAdd (totals.b, x + span, h + span);
            multiplyAdd (totals.c, x + 2 * span, h + 2 * span);
            multiplyAdd (totals.e, x + 3 * span, h + 3 * span);
            x += tileSize;
            x = x == ringEnd ? ring : x;
        }
    }

    static void sumProducts (const ProductSum<T>* sums, std::size_t count, std::size_t firstTile,
                             std::size_t lastTile) noexcept
    {
        for (std::size_t tile = firstTile; tile < lastTile; ++tile)
        {
            for (const auto *job = sums, *end = sums + count; job != end;)
            {
                T* out = job->sum + tile * tileSize;
                auto totals = loadTotals (job->add, out, out + span, out + 2 * span, out + 3 * span);

                if (job->fetchesNext)
                    prefetch (out + tileSize, tileSize);

                do
                {
                    if (job->fetchesNext)
                        addTerms<true> (totals, *job, tile);
                    else
                        addTerms<false> (totals, *job, tile);
                } while (++job != end && goesOn (*job, job[-1].sum));

                store (totals.a, out);
                store (totals.b, out + span);
                store (totals.c, out + 2 * span);
                store (totals.e, out + 3 * span);
            }
        }
    }

    /** A vector of a spectrum that is used again. Before AVX-512, x86 has too few registers for those and the totals,
       so there it is loaded anew for each use.
    */
    using Held = std::conditional_t<HWY_ARCH_X86 && (HWY_TARGET > HWY_AVX3), const T*, C>;

    static HWY_INLINE C valueOf (const T* x) { return load (x); }
    static HWY_INLINE C valueOf (const C& x) { return x; }

    static HWY_INLINE Held hold (const T* x)
    {
        if constexpr (std::is_pointer_v<Held>)
            return x;
        else
            return load (x);
    }

    /** The two runs of memory that a sum reads for one tile. */
    struct Runs
    {
        Runs (const ProductSum<T>& job, std::size_t tile)
            : history (job.history + tile * job.slots * tileSize),
              partitions (job.partitions + tile * job.perTile * tileSize)
        {}

        const T *history, *partitions;
    };

    /** One vector of points. Its last three spectra are held, so four products cost the memory traffic of one. */
    static HWY_INLINE void addTermsAhead (Totals& totals, const ProductSumAhead<T>& ahead, std::size_t tile,
                                          std::size_t offset, Runs next)
    {
        const auto& job = ahead.now;
        alignas (64) static constexpr T zeros[span] {};
        const T* ring = job.history + tile * job.slots * tileSize + offset;
        const T* ringEnd = ring + job.slots * tileSize;
        const T* x = ring + job.slot * tileSize;
        const T* h = job.partitions + tile * job.perTile * tileSize + offset;
        Held x1 = hold (zeros), x2 = x1, x3 = x1;

        for (auto back = ahead.newerSlots; back > 0; --back)
        {
            x3 = x2;
            x2 = x1;
            x1 = hold (ring + (job.slot + job.slots - back) % job.slots * tileSize);
        }

        // Each of a tile's four vectors asks for a quarter of the next runs, so that the memory is read straight on.
        const T* nextX = next.history + offset * job.slots;
        const T* nextH = next.partitions + offset * job.terms;

        for (std::size_t term = 0; term < job.terms; ++term, h += tileSize)
        {
            prefetch (nextX + term * span, span);
            prefetch (nextH + term * span, span);
            const Held x0 = hold (x);
            const C partition = load (h);
            multiplyAdd (totals.a, valueOf (x0), partition);
            multiplyAdd (totals.b, valueOf (x1), partition);
            multiplyAdd (totals.c, valueOf (x2), partition);
            multiplyAdd (totals.e, valueOf (x3), partition);
            x3 = x2;
            x2 = x1;
            x1 = x0;
            x += tileSize;
            x = x == ringEnd ? ring : x;
        }
    }

    static void sumProductsAhead (const ProductSumAhead<T>* sums, std::size_t count, std::size_t firstTile,
                                  std::size_t lastTile) noexcept
    {
        // Nothing comes before the first sum to fetch for it.
        const Runs start (sums->now, firstTile);

        for (std::size_t at = 0; at < sums->now.terms * tileSize; at += tileSize)
        {
            prefetch (start.history + at, tileSize);
            prefetch (start.partitions + at, tileSize);
        }

        for (std::size_t tile = firstTile; tile < lastTile; ++tile)
        {
            for (const auto *first = sums, *last = sums, *end = sums + count; first != end; first = last)
            {
                last = std::find_if_not (first + 1, end,
                                         [first] (const auto& next) { return goesOn (next.now, first->now.sum); });

                // A sum fetches for the one in its place at the next output, and the last output's for the next tile.
                const auto runsAfter = [&] (const ProductSumAhead<T>* job)
                {
                    if (end - job > last - first)
                        return Runs (job[last - first].now, tile);

                    return tile + 1 < lastTile ? Runs (sums[job - first].now, tile + 1) : Runs (job->now, tile);
                };

                for (std::size_t offset = 0; offset < tileSize; offset += span)
                {
                    const auto at = tile * tileSize + offset;
                    T *a = first->now.sum + at, *b = first->later[0] + at, *c = first->later[1] + at,
                      *e = first->later[2] + at;
                    auto totals = loadTotals (first->now.add, a, b, c, e);

                    for (const auto* job = first; job != last; ++job)
                        addTermsAhead (totals, *job, tile, offset, runsAfter (job));

                    for (const auto* sum : { a, b, c, e })
                        prefetch (sum + tileSize, span);

                    store (totals.a, a);
                    store (totals.b, b);
                    store (totals.c, c);
                    store (totals.e, e);
                }
            }
        }
    }

    /** GCC would rather load a vector again for each use, which costs double where it straddles two cache lines. */
    static HWY_INLINE V loadOnce (const T* from)
    {
        V value = hn::LoadU (d, from);
#if HWY_ARCH_X86 && HWY_COMPILER_GCC && HWY_TARGET <= HWY_AVX2
        asm ("" : "+v"(value.raw));
#endif
        return value;
    }

    struct Four
    {
        V a, b, c, e;
    };

    /** Taps that are a vector apart need the same unaligned loads as neighboring outputs, so these are passed on. */
    static HWY_INLINE void firPhase (Four& total, const T* in, const T* taps, std::size_t tapCount)
    {
        V b = loadOnce (in + lanes), c = loadOnce (in + 2 * lanes), e = hn::LoadU (d, in + 3 * lanes);

        for (std::size_t k = 0; k < tapCount; k += lanes)
        {
            const V a = loadOnce (in - k), tap = hn::Set (d, taps[k]);
            total = { hn::MulAdd (a, tap, total.a), hn::MulAdd (b, tap, total.b), hn::MulAdd (c, tap, total.c),
                      hn::MulAdd (e, tap, total.e) };
            e = c;
            c = b;
            b = a;
        }
    }

    static HWY_INLINE void firPhase (V& total, const T* in, const T* taps, std::size_t tapCount)
    {
        for (std::size_t k = 0; k < tapCount; k += lanes)
            total = hn::MulAdd (hn::LoadU (d, in - k), hn::Set (d, taps[k]), total);
    }

    /** Even and odd taps have totals of their own, which halves the chain of additions that wait for each other. */
    template <typename Total>
    static HWY_INLINE void firPhases (Total& even, Total& odd, const T* in, const T* taps, std::size_t tapCount)
    {
        for (std::size_t phase = 0; phase < lanes; phase += 2)
        {
            firPhase (even, in - phase, taps + phase, tapCount);

            if constexpr (lanes > 1)
                firPhase (odd, in - phase - 1, taps + phase + 1, tapCount);
        }
    }

    static HWY_INLINE void firStore (V even, V odd, const T* base, T* out, std::size_t n)
    {
        const V total = hn::Add (even, odd);
        hn::StoreU (base != nullptr ? hn::Add (total, hn::LoadU (d, base + n)) : total, d, out + n);
    }

    static HWY_INLINE void firOfLength (const T* in, const T* taps, std::size_t tapCount, const T* base, T* out,
                                        std::size_t frames)
    {
        const V zero = hn::Zero (d);
        std::size_t n = 0;

        for (; n + 4 * lanes <= frames; n += 4 * lanes)
        {
            Four even { zero, zero, zero, zero }, odd = even;
            firPhases (even, odd, in + n, taps, tapCount);
            firStore (even.a, odd.a, base, out, n);
            firStore (even.b, odd.b, base, out, n + lanes);
            firStore (even.c, odd.c, base, out, n + 2 * lanes);
            firStore (even.e, odd.e, base, out, n + 3 * lanes);
        }

        for (; n < frames; n += lanes)
        {
            V even = zero, odd = zero;
            firPhases (even, odd, in + n, taps, tapCount);
            firStore (even, odd, base, out, n);
        }
    }

    static void fir (const T* in, const T* taps, std::size_t tapCount, const T* base, T* out,
                     std::size_t frames) noexcept
    {
        // The real-time convolver's length, as a constant, lets the compiler unroll.
        if (tapCount == 64)
            firOfLength (in, taps, 64, base, out, frames);
        else
            firOfLength (in, taps, tapCount, base, out, frames);
    }

    static void sum (const T* const* sources, std::size_t count, T* out, std::size_t frames) noexcept
    {
        for (std::size_t n = 0; n < frames; n += lanes)
        {
            V total = hn::Zero (d);

            for (std::size_t s = 0; s < count; ++s)
                total = hn::Add (total, hn::LoadU (d, sources[s] + n));

            hn::StoreU (total, d, out + n);
        }
    }

    static HWY_INLINE auto isAudible (V value)
    {
        const V size = hn::Abs (value);
        return hn::And (hn::Ge (size, hn::Set (d, std::numeric_limits<T>::min())),
                        hn::Le (size, hn::Set (d, std::numeric_limits<T>::max())));
    }

    static bool copyAudible (const T* in, T* out, std::size_t frames) noexcept
    {
        auto any = hn::FirstN (d, 0);
        std::size_t n = 0;

        for (; n + lanes <= frames; n += lanes)
        {
            const V value = hn::LoadU (d, in + n);
            const auto keep = isAudible (value);
            hn::StoreU (hn::IfThenElseZero (keep, value), d, out + n);
            any = hn::Or (any, keep);
        }

        bool found = ! hn::AllFalse (d, any);

        for (; n < frames; ++n)
        {
            const bool keep = std::isnormal (in[n]);
            out[n] = keep ? in[n] : T {};
            found = found || keep;
        }

        return found;
    }

    static std::size_t findAudible (const T* in, std::size_t frames) noexcept
    {
        std::size_t n = 0;

        while (n + lanes <= frames && hn::AllFalse (d, isAudible (hn::LoadU (d, in + n))))
            n += lanes;

        while (n < frames && ! std::isnormal (in[n]))
            ++n;

        return n;
    }

    static Arithmetic<T> table() { return { sumProducts, sumProductsAhead, fir, sum, copyAudible, findAudible }; }
};

void getArithmetic (Arithmetic<float>* single, Arithmetic<double>* wide)
{
    *single = ArithmeticCode<float>::table();
    *wide = ArithmeticCode<double>::table();
}
} // namespace
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace faltung
{
HWY_EXPORT (getArithmetic);

template <typename T>
Arithmetic<T> Arithmetic<T>::get()
{
    return pickPrecision<faltung::Arithmetic, T> (HWY_DYNAMIC_DISPATCH (getArithmetic));
}

template struct Arithmetic<float>;
template struct Arithmetic<double>;
} // namespace faltung
#endif
