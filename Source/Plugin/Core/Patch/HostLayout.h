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

    /** Whether the host may mean an ambisonic bus, and have given only its count. Four channels then come as quad. A
    narrower input with quad is left out, since there Spatial routing describes the IR.
*/
    bool mayBeAmbisonic() const noexcept
    {
        const auto isQuad = output.channels == 4 && input == output;
        return isAmbisonicCount (output.channels) && ! output.isAmbisonic()
               && (output.kind == ChannelLayout::Kind::discrete || isQuad);
    }

    /** The layout with such a bus taken for AmbiX. */
    HostLayout asAmbisonic() const noexcept
    {
        const auto bus = ChannelLayout::ofKind (output.channels, ChannelLayout::Kind::ambix);
        return mayBeAmbisonic() ? HostLayout { rate, input.isWide() ? bus : input, bus } : *this;
    }

    /** Takes the outputs of a kernel to the output bus. */
    ChannelMatrix wetMatrix (std::size_t outputs) const { return upDownmix (layoutOfOutputs (outputs, input), output); }

    bool operator== (const HostLayout&) const = default;
};
} // namespace faltung
