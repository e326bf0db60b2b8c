#include "Base/ArrayMath.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Base/ArrayMath.cpp"
#include <hwy/foreach_target.h>

#include "Base/Vectors.h"

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace
{
/** A reduction keeps two running results, so that one step need not wait for the last. */
template <typename T>
struct ArrayCode : Vectors<T>
{
    using Vectors<T>::d, Vectors<T>::lanes;
    using V = typename Vectors<T>::V;

    static void blend (T* out, T a, const T* other, T b, std::size_t count) noexcept
    {
        for (std::size_t n = 0; n < count; ++n)
            out[n] = a * out[n] + b * other[n];
    }

    static void addSquares (T* sums, const T* in, T unit, std::size_t count) noexcept
    {
        for (std::size_t n = 0; n < count; ++n)
            sums[n] += (in[n] / unit) * (in[n] / unit);
    }

    static T dotProduct (const T* a, const T* b, std::size_t count) noexcept
    {
        V even = hn::Zero (d), odd = even;
        std::size_t n = 0;

        for (; n + 2 * lanes <= count; n += 2 * lanes)
        {
            even = hn::MulAdd (hn::LoadU (d, a + n), hn::LoadU (d, b + n), even);
            odd = hn::MulAdd (hn::LoadU (d, a + n + lanes), hn::LoadU (d, b + n + lanes), odd);
        }

        return std::inner_product (a + n, a + count, b + n, hn::GetLane (hn::SumOfLanes (d, hn::Add (even, odd))));
    }

    /** What Max() makes of NaN depends on the instruction set. */
    static HWY_INLINE V larger (V largest, const T* values)
    {
        const V size = hn::Abs (hn::LoadU (d, values));
        return hn::IfThenElse (hn::Gt (size, largest), size, largest);
    }

    static T peak (const T* in, std::size_t count) noexcept
    {
        V even = hn::Zero (d), odd = even;
        std::size_t n = 0;

        for (; n + 2 * lanes <= count; n += 2 * lanes)
        {
            even = larger (even, in + n);
            odd = larger (odd, in + n + lanes);
        }

        T largest = hn::GetLane (hn::MaxOfLanes (d, hn::Max (even, odd)));

        for (; n < count; ++n)
            largest = std::max (largest, std::abs (in[n]));

        return largest;
    }

    static ArrayMath<T> table() { return { blend, addSquares, dotProduct, peak }; }
};

void getArrayMath (ArrayMath<float>* single, ArrayMath<double>* wide)
{
    *single = ArrayCode<float>::table();
    *wide = ArrayCode<double>::table();
}
} // namespace
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace faltung
{
HWY_EXPORT (getArrayMath);

template <typename T>
ArrayMath<T> ArrayMath<T>::get()
{
    return pickPrecision<faltung::ArrayMath, T> (HWY_DYNAMIC_DISPATCH (getArrayMath));
}

template struct ArrayMath<float>;
template struct ArrayMath<double>;
} // namespace faltung
#endif
