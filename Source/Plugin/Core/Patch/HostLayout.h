#pragma once

#include "Kernels/Routing/UpDownmix.h"

#include <algorithm>

namespace faltung
{
/** What the host plays. Both buses are the same, or one of them is mono or stereo. */
struct HostLayout
{
    static constexpr std::size_t mostChannels = 16;

    double rate = 48000;
    ChannelLayout input = 2, output = 2;

    std::size_t channels() const noexcept { return std::max (input.channels, output.channels); }
    bool isWide() const noexcept { return channels() > 2; }
    Buses buses() const noexcept { return { input, output }; }

    /** Takes the outputs of a kernel to the output bus. */
    ChannelMatrix wetMatrix (std::size_t outputs) const { return upDownmix (layoutOfOutputs (outputs, input), output); }

    bool operator== (const HostLayout&) const = default;
};
} // namespace faltung
