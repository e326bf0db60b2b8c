// What the vector code shares. Highway compiles it once for each instruction set, hence the unusual guard.

#include <hwy/highway.h>

#ifndef FALTUNG_VECTORS_ONCE
#define FALTUNG_VECTORS_ONCE

#include <cstddef>
#include <tuple>

namespace faltung
{
/** Highway cannot dispatch a template, so each file exports one function that fills the tables of both precisions. */
template <template <typename> class Table, typename T>
Table<T> pickPrecision (void (*fill) (Table<float>*, Table<double>*))
{
    std::tuple<Table<float>, Table<double>> tables {};
    fill (&std::get<0> (tables), &std::get<1> (tables));
    return std::get<Table<T>> (tables);
}
} // namespace faltung
#endif

#if defined(FALTUNG_VECTORS_PER_TARGET) == defined(HWY_TARGET_TOGGLE)
#ifdef FALTUNG_VECTORS_PER_TARGET
#undef FALTUNG_VECTORS_PER_TARGET
#else
#define FALTUNG_VECTORS_PER_TARGET
#endif

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <typename T>
struct Vectors
{
    using D = hn::ScalableTag<T>;
    using V = hn::Vec<D>;

    struct Complex
    {
        V re, im;
    };

    static constexpr D d {};
    static constexpr std::size_t lanes = hn::MaxLanes (D {});
    static constexpr std::size_t span = 2 * lanes; ///< Numbers in a complex vector.

    static HWY_INLINE Complex load (const T* p) { return { hn::Load (d, p), hn::Load (d, p + lanes) }; }

    static HWY_INLINE void store (const Complex& value, T* p)
    {
        hn::Store (value.re, d, p);
        hn::Store (value.im, d, p + lanes);
    }
};
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
