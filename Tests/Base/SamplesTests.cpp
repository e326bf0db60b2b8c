#include "Base/Samples.h"
#include "Support/InstructionSets.h"
#include "Support/Signals.h"

#include <cstring>

namespace faltung::test
{
namespace
{
template <typename T>
std::vector<std::byte> packed (const Signals& signals, const Quantizer& quantizer, std::size_t first = 0,
                               Extremes* extremes = nullptr)
{
    std::vector<std::vector<T>> channels;
    std::vector<const T*> pointers;

    for (const auto& signal : signals)
        pointers.push_back (channels.emplace_back (signal.data() + first, signal.data() + signal.size()).data());

    const auto frames = signals[0].size() - first;
    std::vector<std::byte> bytes (frames * signals.size() * bytesOf (quantizer.packing) + packingSlack);
    const auto found =
        Samples<T>::get().pack (pointers.data(), signals.size(), frames, 1, quantizer, first, bytes.data());

    if (extremes != nullptr)
        *extremes = found;

    return bytes;
}

double integerAt (const std::vector<std::byte>& bytes, Packing packing, std::size_t index)
{
    std::int32_t word = 0;
    const auto size = bytesOf (packing);
    std::memcpy (reinterpret_cast<char*> (&word) + (4 - size), bytes.data() + index * size, size);
    return word >> 8 * (4 - size);
}
} // namespace

TEMPLATE_TEST_CASE ("Integers are rounded to nearest, clamped, and read back", "[fft]", float, double)
{
    const auto packing = GENERATE (Packing::int16, Packing::int24, Packing::int32);
    const auto channels = GENERATE (1U, 2U, 3U, 6U, 64U, 1024U);
    const auto bits = static_cast<int> (8 * bytesOf (packing));
    const auto fullScale = std::ldexp (1.0, bits - 1);
    auto signals = noises (channels, 1111, 1);
    signals[0][5] = 2;
    signals[0][1110] = -3;

    onEveryInstructionSet (
        [&]
        {
            Extremes extremes;
            const auto bytes = packed<TestType> (signals, { packing, bits }, 0, &extremes);
            std::vector<std::vector<TestType>> back (channels, std::vector<TestType> (1111));
            std::vector<TestType*> pointers (channels);
            std::transform (back.begin(), back.end(), pointers.begin(), [] (auto& channel) { return channel.data(); });
            CHECK (Samples<TestType>::get().unpack (bytes.data(), packing, channels, 1111, pointers.data()));

            // Single precision has no number between 2^31 - 128 and 2^31.
            const auto top = bits == 32 && sizeof (TestType) == 4 ? fullScale - 128 : fullScale - 1;
            std::size_t wrong = 0;

            for (std::size_t n = 0; n < 1111 * channels; ++n)
            {
                const auto expected =
                    std::clamp (std::nearbyint (signals[n % channels][n / channels] * fullScale), -fullScale, top);
                wrong += integerAt (bytes, packing, n) != expected
                                 || back[n % channels][n / channels] != expected / fullScale
                             ? 1
                             : 0;
            }

            CHECK (wrong == 0);
            CHECK ((extremes.highest == 2 && extremes.lowest == -3 && extremes.finite));
        });
}

TEMPLATE_TEST_CASE ("Dither is triangular, unbiased, and depends on the place in the stream alone", "[fft]", float,
                    double)
{
    onEveryInstructionSet (
        []
        {
            constexpr std::size_t frames = 100000;
            const Signals level { Signal (frames, 0.25 / 32768) };
            const auto bytes = packed<TestType> (level, { Packing::int16, 16, true });
            const auto later = packed<TestType> (level, { Packing::int16, 16, true }, 777);
            double mean = 0, power = 0, neighbors = 0;

            for (std::size_t n = 1; n < frames; ++n)
            {
                const auto error = integerAt (bytes, Packing::int16, n) - 0.25;
                mean += error / frames;
                power += error * error / frames;
                neighbors += error * (integerAt (bytes, Packing::int16, n - 1) - 0.25) / frames;
            }

            // 1/12 from the rounding, and 2/12 from two uniform noises.
            CHECK_NEAR (mean, 0, 0.01);
            CHECK_NEAR (power, 0.25, 0.01);
            CHECK_NEAR (neighbors, 0, 0.01);
            CHECK (std::memcmp (later.data(), &bytes[std::size_t { 2 } * 777], 2 * (frames - 777)) == 0);
        });
}

TEMPLATE_TEST_CASE ("Floats pass unlimited, and one that is not finite is noticed", "[fft]", float, double)
{
    onEveryInstructionSet (
        []
        {
            for (const auto packing : { Packing::float32, Packing::float64 })
            {
                Signals signal { noise (77, 2) };
                std::vector<TestType> back (77);
                auto* pointer = back.data();

                signal[0][3] = 1000;
                CHECK (Samples<TestType>::get().unpack (packed<TestType> (signal, { packing }).data(), packing, 1, 77,
                                                        &pointer));
                CHECK (Signal (back.begin(), back.end()) == signal[0]);

                signal[0][76] = NAN;
                CHECK_FALSE (Samples<TestType>::get().unpack (packed<TestType> (signal, { packing }).data(), packing, 1,
                                                              77, &pointer));
            }
        });
}
} // namespace faltung::test
