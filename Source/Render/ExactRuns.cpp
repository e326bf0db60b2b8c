#include "Render/ExactRuns.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace faltung
{
template <typename T>
void keepExactRuns (const T* const* channels, std::size_t channelCount, std::size_t frames, T gain,
                    const Quantizer& quantizer, std::byte* packed) noexcept
{
    constexpr std::size_t shortestRun = 128;
    const auto top = std::ldexp (1.0, quantizer.bits - 1), scale = top * static_cast<double> (gain);
    const auto size = bytesOf (quantizer.packing);

    for (std::size_t c = 0; c < channelCount; ++c)
    {
        // With half a step and `top` added, the conversion's truncation rounds to nearest.
        const auto steps = [&] (std::size_t n) { return scale * static_cast<double> (channels[c][n]) + top + 0.5; };
        const auto isExact = [&] (std::size_t n)
        {
            const auto value = steps (n);
            return value > 0 && value < 2 * top
                   && std::abs (value - static_cast<std::int32_t> (value) - 0.5) < 1.0 / 16;
        };

        // A run that counts has one of the frames that are probed.
        for (std::size_t probe = 0, end = 0; end < frames; probe = std::min (end + shortestRun - 1, frames - 1))
        {
            auto first = probe;

            for (end = probe; end < frames && isExact (end);)
                ++end;

            while (end > probe && first > 0 && isExact (first - 1))
                --first;

            for (auto n = first; n < end && (end - first >= shortestRun || first == 0 || end == frames); ++n)
            {
                const auto word =
                    static_cast<std::uint32_t> (static_cast<std::int32_t> (steps (n)) - static_cast<std::int32_t> (top))
                    << (32 - quantizer.bits);
                const auto* bytes = reinterpret_cast<const std::byte*> (&word);
                auto* place = packed + (n * channelCount + c) * size;

                if (size == 2)
                    std::memcpy (place, bytes + 2, 2);
                else
                    std::memcpy (place, bytes + 4 - size, size);
            }

            ++end;
        }
    }
}

template void keepExactRuns (const float* const*, std::size_t, std::size_t, float, const Quantizer&,
                             std::byte*) noexcept;
template void keepExactRuns (const double* const*, std::size_t, std::size_t, double, const Quantizer&,
                             std::byte*) noexcept;
} // namespace faltung
