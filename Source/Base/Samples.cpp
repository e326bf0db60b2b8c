#include "Base/Samples.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Base/Samples.cpp"
#include <hwy/foreach_target.h>

#include "Base/Vectors.h"

static_assert (std::endian::native == std::endian::little);

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace
{
/** Samples pass through buffers of this size, which stay in the L1 cache, with room to finish a vector. */
constexpr std::size_t batchSamples = 1024;

template <typename T>
using Batch = std::array<T, batchSamples + 16>;

/** Converts between packed integers and left-aligned 32-bit integers. */
struct Integers
{
    static constexpr hn::ScalableTag<std::int32_t> d {};
    static constexpr hn::Rebind<std::int16_t, hn::ScalableTag<std::int32_t>> d16 {};
    static constexpr std::size_t lanes = hn::MaxLanes (d);

    // Four 24-bit samples are three words: each 128-bit block takes its three, then moves bytes within itself.
    static constexpr std::array<std::int32_t, 16> spreadWords { 0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11 };
    static constexpr std::array<std::int32_t, 16> gatherWords { 0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0 };
    alignas (16) static constexpr std::array<std::int32_t, 4> spreadBytes { 0x02010000, 0x05040300, 0x08070600,
                                                                            0x0b0a0900 };
    alignas (16) static constexpr std::array<std::int32_t, 4> gatherBytes { 0x05030201, 0x0a090706, 0x0f0e0d0b, 0 };

#if HWY_TARGET != HWY_SCALAR
    static HWY_INLINE auto wordOrder (const std::array<std::int32_t, 16>& words)
    {
        return hn::IndicesFromVec (d, hn::Min (hn::LoadU (d, words.data()), hn::Set (d, lanes - 1)));
    }
#endif

    static void widen (const std::byte* in, Packing packing, std::size_t count, std::int32_t* out)
    {
        if (packing == Packing::int32)
        {
            std::memcpy (out, in, 4 * count);
        }
        else if (packing == Packing::int16)
        {
            for (std::size_t n = 0; n < count; n += lanes)
                hn::Store (hn::ShiftLeft<16> (
                               hn::PromoteTo (d, hn::LoadU (d16, reinterpret_cast<const std::int16_t*> (in) + n))),
                           d, out + n);
        }
        else
        {
#if HWY_TARGET == HWY_SCALAR
            for (std::size_t n = 0; n < count; ++n)
            {
                std::uint32_t word = 0;
                std::memcpy (&word, in + 3 * n, 3);
                out[n] = static_cast<std::int32_t> (word << 8);
            }
#else
            const hn::Repartition<std::uint8_t, decltype (d)> d8;
            const auto order = wordOrder (spreadWords);
            const auto bytes = hn::LoadDup128 (d, spreadBytes.data());

            for (std::size_t n = 0; n < count; n += lanes)
            {
                const auto words = hn::BitCast (d, hn::LoadU (d8, reinterpret_cast<const std::uint8_t*> (in) + 3 * n));
                hn::Store (
                    hn::And (hn::TableLookupBytes (hn::TableLookupLanes (words, order), bytes), hn::Set (d, -256)), d,
                    out + n);
            }
#endif
        }
    }

    static void narrow (const std::int32_t* in, Packing packing, std::size_t count, std::byte* out)
    {
        if (packing == Packing::int32)
        {
            std::memcpy (out, in, 4 * count);
        }
        else if (packing == Packing::int16)
        {
            for (std::size_t n = 0; n < count; n += lanes)
                hn::StoreU (hn::DemoteTo (d16, hn::ShiftRight<16> (hn::Load (d, in + n))), d16,
                            reinterpret_cast<std::int16_t*> (out) + n);
        }
        else
        {
#if HWY_TARGET == HWY_SCALAR
            for (std::size_t n = 0; n < count; ++n)
                std::memcpy (out + 3 * n, reinterpret_cast<const std::byte*> (in + n) + 1, 3);
#else
            const hn::Repartition<std::uint8_t, decltype (d)> d8;
            const auto order = wordOrder (gatherWords);
            const auto bytes = hn::LoadDup128 (d, gatherBytes.data());

            for (std::size_t n = 0; n < count; n += lanes)
            {
                const auto words = hn::TableLookupLanes (hn::TableLookupBytes (hn::Load (d, in + n), bytes), order);
                hn::StoreU (hn::BitCast (d8, words), d8, reinterpret_cast<std::uint8_t*> (out) + 3 * n);
            }
#endif
        }
    }
};

template <typename T>
struct SampleCode : Vectors<T>
{
    using Base = Vectors<T>;
    using Base::d, Base::lanes;
    using V = typename Base::V;

    static constexpr hn::Rebind<std::int32_t, typename Base::D> di {};
    static constexpr hn::Rebind<std::uint32_t, typename Base::D> du {};
    using I = hn::Vec<decltype (di)>;

    static HWY_INLINE V toReal (I value)
    {
        if constexpr (std::is_same_v<T, float>)
            return hn::ConvertTo (d, value);
        else
            return hn::PromoteTo (d, value);
    }

    static HWY_INLINE I toNearest (V value)
    {
#if HWY_TARGET == HWY_SCALAR
        return hn::Set (di, static_cast<std::int32_t> (std::lrint (hn::GetLane (value))));
#else
        if constexpr (std::is_same_v<T, float>)
            return hn::NearestInt (value);
        else
            return hn::DemoteTo (di, hn::Round (value));
#endif
    }

    template <typename From, typename To>
    static HWY_INLINE void convert (const void* in, std::size_t count, void* out)
    {
        for (std::size_t n = 0; n < count; ++n)
        {
            From from {};
            std::memcpy (&from, static_cast<const std::byte*> (in) + n * sizeof (From), sizeof (From));
            const auto to = static_cast<To> (from);
            std::memcpy (static_cast<std::byte*> (out) + n * sizeof (To), &to, sizeof (To));
        }
    }

    /** Turns four frames of four channels round. `from` and `to` give the place of each of the four rows. */
    template <typename From, typename To>
    static HWY_INLINE void transposeFour ([[maybe_unused]] From from, [[maybe_unused]] To to)
    {
#if HWY_TARGET != HWY_SCALAR
        if constexpr (std::is_same_v<T, float>)
        {
            const hn::FixedTag<T, 4> four;
            const auto a = hn::LoadU (four, from (0)), b = hn::LoadU (four, from (1)), c = hn::LoadU (four, from (2)),
                       e = hn::LoadU (four, from (3));
            const auto ac = hn::InterleaveLower (four, a, c), be = hn::InterleaveLower (four, b, e);
            const auto acUpper = hn::InterleaveUpper (four, a, c), beUpper = hn::InterleaveUpper (four, b, e);
            hn::StoreU (hn::InterleaveLower (four, ac, be), four, to (0));
            hn::StoreU (hn::InterleaveUpper (four, ac, be), four, to (1));
            hn::StoreU (hn::InterleaveLower (four, acUpper, beUpper), four, to (2));
            hn::StoreU (hn::InterleaveUpper (four, acUpper, beUpper), four, to (3));
        }
#endif
    }

    /** Calls action (channel, frame) for squares of four by four, and returns the frames that they cover. The last four
        channels may overlap those before.
    */
    template <typename Action>
    static HWY_INLINE std::size_t inSquares (std::size_t channels, std::size_t frames, Action action)
    {
        if (channels < 4 || lanes < 4 || ! std::is_same_v<T, float>)
            return 0;

        for (std::size_t c = 0; c < channels; c += 4)
            for (std::size_t n = 0; n + 4 <= frames; n += 4)
                action (std::min (c, channels - 4), n);

        return frames / 4 * 4;
    }

    static HWY_INLINE void deinterleave (const T* in, std::size_t channels, std::size_t frames, T* const* out,
                                         std::size_t at)
    {
        if (channels == 1)
        {
            std::copy_n (in, frames, out[0] + at);
            return;
        }

        auto n = inSquares (channels, frames,
                            [=] (std::size_t c, std::size_t frame) HWY_ATTR
                            {
                                transposeFour ([=] (std::size_t row) { return in + (frame + row) * channels + c; },
                                               [=] (std::size_t row) { return out[c + row] + at + frame; });
                            });

        if (channels == 2)
        {
            for (T *left = out[0] + at, *right = out[1] + at; n + lanes <= frames; n += lanes)
            {
                V l = hn::Zero (d), r = l;
                hn::LoadInterleaved2 (d, in + 2 * n, l, r);
                hn::StoreU (l, d, left + n);
                hn::StoreU (r, d, right + n);
            }
        }

        for (std::size_t c = 0; c < channels; ++c)
            for (std::size_t rest = n; rest < frames; ++rest)
                out[c][at + rest] = in[rest * channels + c];
    }

    static HWY_INLINE void interleave (const T* const* in, std::size_t at, std::size_t channels, std::size_t frames,
                                       T* out)
    {
        if (channels == 1)
        {
            std::copy_n (in[0] + at, frames, out);
            return;
        }

        auto n = inSquares (channels, frames,
                            [=] (std::size_t c, std::size_t frame) HWY_ATTR
                            {
                                transposeFour ([=] (std::size_t row) { return in[c + row] + at + frame; },
                                               [=] (std::size_t row) { return out + (frame + row) * channels + c; });
                            });

        if (channels == 2)
            for (const T *left = in[0] + at, *right = in[1] + at; n + lanes <= frames; n += lanes)
                hn::StoreInterleaved2 (hn::LoadU (d, left + n), hn::LoadU (d, right + n), d, out + 2 * n);

        for (std::size_t c = 0; c < channels; ++c)
            for (std::size_t rest = n; rest < frames; ++rest)
                out[rest * channels + c] = in[c][at + rest];
    }

    /** Whole vectors of one channel need no interleaving, and so no copy. */
    static HWY_INLINE bool goesStraight (std::size_t channels, std::size_t count)
    {
        return channels == 1 && count % lanes == 0;
    }

    static bool unpack (const std::byte* in, Packing packing, std::size_t channels, std::size_t frames,
                        T* const* out) noexcept
    {
        alignas (64) Batch<std::int32_t> integers {};
        alignas (64) Batch<T> reals {};
        auto finite = hn::FirstN (d, lanes);

        for (std::size_t at = 0; at < frames; at += batchSamples / channels)
        {
            const auto batchFrames = std::min (batchSamples / channels, frames - at);
            const auto count = batchFrames * channels;
            const auto* bytes = in + at * channels * bytesOf (packing);
            T* const target = goesStraight (channels, count) ? out[0] + at : reals.data();

            if (isFloat (packing))
            {
                if (packing == Packing::float32)
                    convert<float, T> (bytes, count, target);
                else
                    convert<double, T> (bytes, count, target);

                for (std::size_t n = 0; n < count; n += lanes)
                    finite = hn::And (finite, hn::IsFinite (hn::LoadU (d, target + n)));
            }
            else
            {
                Integers::widen (bytes, packing, count, integers.data());

                for (std::size_t n = 0; n < count; n += lanes)
                    hn::StoreU (hn::Mul (toReal (hn::Load (di, integers.data() + n)), hn::Set (d, T (0x1p-31))), d,
                                target + n);
            }

            if (target == reals.data())
                deinterleave (target, channels, batchFrames, out, at);
        }

        return hn::AllTrue (d, finite);
    }

    /** The difference of the two halves of a hash of the sample's index: triangular, between -1 and 1. */
    static HWY_INLINE V ditherAt (std::uint64_t index)
    {
        auto x = hn::Add (hn::Iota (du, 0), hn::Set (du, static_cast<std::uint32_t> (index)));
        x = hn::Mul (hn::Xor (x, hn::ShiftRight<16> (x)), hn::Set (du, 0x9e3779b1U));
        x = hn::Mul (hn::Xor (x, hn::ShiftRight<15> (x)), hn::Set (du, 0x85ebca6bU));
        x = hn::Mul (hn::Xor (x, hn::ShiftRight<13> (x)), hn::Set (du, 0xc2b2ae35U));
        x = hn::Xor (x, hn::ShiftRight<16> (x));
        const auto difference = hn::Sub (hn::ShiftRight<16> (x), hn::And (x, hn::Set (du, 0xffff)));
        return hn::Mul (toReal (hn::BitCast (di, difference)), hn::Set (d, T (0x1p-16)));
    }

    static HWY_INLINE void quantize (const T* in, std::size_t count, const Quantizer quantizer, std::uint64_t index,
                                     std::int32_t* out)
    {
        const T fullScale = std::ldexp (T (1), quantizer.bits - 1);
        const V top = hn::Set (d, std::min (fullScale - 1, std::nextafter (fullScale, T (0))));

        for (std::size_t n = 0; n < count; n += lanes)
        {
            V value = hn::Mul (hn::Load (d, in + n), hn::Set (d, fullScale));

            if (quantizer.dither)
                value = hn::Add (value, ditherAt (index + n));

            value = hn::Min (hn::Max (value, hn::Set (d, -fullScale)), top);
            hn::Store (hn::ShiftLeftSame (toNearest (value), 32 - quantizer.bits), di, out + n);
        }
    }

    static Extremes pack (const T* const* in, std::size_t channels, std::size_t frames, T gain,
                          const Quantizer& quantizer, std::uint64_t firstFrame, std::byte* out) noexcept
    {
        alignas (64) Batch<std::int32_t> integers {};
        alignas (64) Batch<T> reals {};
        V lowest = hn::Zero (d), highest = lowest, lowestOdd = lowest, highestOdd = lowest;
        auto finite = hn::FirstN (d, lanes);

        for (std::size_t at = 0; at < frames; at += batchSamples / channels)
        {
            const auto batchFrames = std::min (batchSamples / channels, frames - at);
            const auto count = batchFrames * channels;
            auto* bytes = out + at * channels * bytesOf (quantizer.packing);
            const T* const source = goesStraight (channels, count) ? in[0] + at : reals.data();

            if (source == reals.data())
            {
                interleave (in, at, channels, batchFrames, reals.data());
                std::fill_n (reals.data() + count, lanes, T {});
            }

            for (std::size_t n = 0; n < count; n += lanes)
            {
                const V value = hn::Mul (hn::LoadU (d, source + n), hn::Set (d, gain));
                hn::Store (value, d, reals.data() + n);
                finite = hn::And (finite, hn::IsFinite (value));

                // Two running extremes, taken in turn, so that one comparison need not wait for the last.
                const V low = hn::Min (lowest, value), high = hn::Max (highest, value);
                lowest = lowestOdd;
                highest = highestOdd;
                lowestOdd = low;
                highestOdd = high;
            }

            if (quantizer.packing == Packing::float32)
            {
                convert<T, float> (reals.data(), count, bytes);
            }
            else if (quantizer.packing == Packing::float64)
            {
                convert<T, double> (reals.data(), count, bytes);
            }
            else
            {
                quantize (reals.data(), count, quantizer, (firstFrame + at) * channels, integers.data());
                Integers::narrow (integers.data(), quantizer.packing, count, bytes);
            }
        }

        Extremes result { static_cast<double> (hn::GetLane (hn::MinOfLanes (d, hn::Min (lowest, lowestOdd)))),
                          static_cast<double> (hn::GetLane (hn::MaxOfLanes (d, hn::Max (highest, highestOdd)))),
                          hn::AllTrue (d, finite) };

        if (quantizer.packing == Packing::float32
            && result.peak() > static_cast<double> (std::numeric_limits<float>::max()))
            result.finite = false;

        return result;
    }

    static Samples<T> table() { return { unpack, pack }; }
};

void getSamples (Samples<float>* single, Samples<double>* wide)
{
    *single = SampleCode<float>::table();
    *wide = SampleCode<double>::table();
}
} // namespace
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace faltung
{
HWY_EXPORT (getSamples);

template <typename T>
Samples<T> Samples<T>::get()
{
    return pickPrecision<faltung::Samples, T> (HWY_DYNAMIC_DISPATCH (getSamples));
}

template struct Samples<float>;
template struct Samples<double>;
} // namespace faltung
#endif
