#include "Fft/Pointwise.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Fft/Pointwise.cpp"
#include <hwy/foreach_target.h>

#include "Base/Vectors.h"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace
{
struct PointwiseCode : Vectors<double>
{
    static HWY_INLINE V powerAt (const double* point)
    {
        const auto [re, im] = load (point);
        return hn::MulAdd (re, re, hn::Mul (im, im));
    }

    static void addPowers (const double* spectrum, std::size_t size, double* powers) noexcept
    {
        for (std::size_t at = 0; at < size; at += span)
            hn::StoreU (hn::Add (hn::LoadU (d, powers + at / 2), powerAt (spectrum + at)), d, powers + at / 2);
    }

    static void multiply (double* spectrum, std::size_t size, const double* gains, double scale) noexcept
    {
        for (std::size_t at = 0; at < size; at += span)
        {
            const auto [re, im] = load (spectrum + at);
            const auto gain = hn::Mul (hn::LoadU (d, gains + at / 2), hn::Set (d, scale));
            store ({ hn::Mul (re, gain), hn::Mul (im, gain) }, spectrum + at);
        }
    }

    static void setFromPowers (double* spectrum, std::size_t size, const double* powers) noexcept
    {
        for (std::size_t at = 0; at < size; at += span)
            store ({ hn::Sqrt (hn::LoadU (d, powers + at / 2)), hn::Zero (d) }, spectrum + at);
    }

    static double largestPower (const double* spectrum, std::size_t size) noexcept
    {
        auto largest = hn::Zero (d);

        for (std::size_t at = 0; at < size; at += span)
            largest = hn::Max (largest, powerAt (spectrum + at));

        return hn::GetLane (hn::MaxOfLanes (d, largest));
    }

    static void logPowers (double* spectrum, std::size_t size, double least, double scale) noexcept
    {
        for (std::size_t at = 0; at < size; at += span)
        {
            const auto logarithm = hn::Log (d, hn::Max (powerAt (spectrum + at), hn::Set (d, least)));
            store ({ hn::Mul (logarithm, hn::Set (d, scale)), hn::Zero (d) }, spectrum + at);
        }
    }

    static void complexExponentials (double* spectrum, std::size_t size, double scale) noexcept
    {
        for (std::size_t at = 0; at < size; at += span)
        {
            const auto [re, im] = load (spectrum + at);
            const auto magnitude = hn::Mul (hn::Exp (d, re), hn::Set (d, scale));
            store ({ hn::Mul (magnitude, hn::Cos (d, im)), hn::Mul (magnitude, hn::Sin (d, im)) }, spectrum + at);
        }
    }

    static void exponentials (double* values, std::size_t count) noexcept
    {
        for (std::size_t at = 0; at < count; at += lanes)
            hn::StoreU (hn::Exp (d, hn::LoadU (d, values + at)), d, values + at);
    }

    static Pointwise table()
    {
        return { addPowers, multiply, setFromPowers, largestPower, logPowers, complexExponentials, exponentials };
    }
};

Pointwise getPointwise()
{
    return PointwiseCode::table();
}
} // namespace
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace faltung
{
HWY_EXPORT (getPointwise);

Pointwise Pointwise::get()
{
    return HWY_DYNAMIC_DISPATCH (getPointwise)();
}
} // namespace faltung
#endif
