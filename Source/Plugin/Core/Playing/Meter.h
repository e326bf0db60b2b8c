#pragma once

#include "Plugin/Core/Patch/HostLayout.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>

namespace faltung
{
/** The peak of a channel since it was last looked at. */
class Meter
{
public:
    /** Audio thread. The magnitudes of floats are in the order of their bits. */
    void feed (const float* samples, std::size_t frames) noexcept
    {
        std::int32_t largest = 0;

        for (std::size_t n = 0; n < frames; ++n)
            largest = std::max (largest, std::bit_cast<std::int32_t> (samples[n]) & 0x7fffffff);

        if (largest > bits.load (std::memory_order_relaxed))
            bits.store (std::min (largest, std::bit_cast<std::int32_t> (1e6F)), std::memory_order_relaxed);
    }

    float take() noexcept { return std::bit_cast<float> (bits.exchange (0, std::memory_order_relaxed)); }

private:
    std::atomic<std::int32_t> bits { 0 };
};

using Meters = std::array<Meter, HostLayout::mostChannels>;
} // namespace faltung
