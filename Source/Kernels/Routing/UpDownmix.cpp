#include "Kernels/Routing/UpDownmix.h"

#include <array>
#include <cmath>
#include <numbers>

namespace faltung
{
namespace
{
using Kind = ChannelLayout::Kind;
using Side = ChannelLayout::Side;

/** The gain in one ambisonic channel of a source on the horizon, `angle` radians to the left. */
double encodingGain (const ChannelLayout& to, std::size_t channel, double angle)
{
    const auto sine = [angle] (int times) { return std::sin (times * angle); };
    const auto cosine = [angle] (int times) { return std::cos (times * angle); };
    const auto second = std::sqrt (3.0) / 2, inner = -std::sqrt (3.0 / 8), outer = std::sqrt (5.0 / 8);
    const auto fumaInner = -std::sqrt (135.0 / 256);

    // A FuMa file of mixed orders leaves channels out. Its channel count tells which of these it has.
    // clang-format off
    constexpr std::string_view fumaNames = "WXYZRSTUVKLMNOPQ";
    constexpr std::array<std::string_view, 12> fumaSubsets { "", "", "", "WXY", "WXYZ", "WXYUV", "WXYZUV", "WXYUVPQ",
                                                             "WXYZUVPQ", "WXYZRSTUV", fumaNames, "WXYZRSTUVPQ" };
    const std::array<double, 16> fuma { std::sqrt (0.5), cosine (1), sine (1), 0, -0.5, 0, 0, cosine (2), sine (2),
                                        0, fumaInner * cosine (1), fumaInner * sine (1), 0, 0, cosine (3), sine (3) };
    const std::array<double, 16> ambix { 1, sine (1), 0, cosine (1), second * sine (2), 0, -0.5, 0, second * cosine (2),
                                         outer * sine (3), 0, inner * sine (1), 0, inner * cosine (1), 0, outer * cosine (3) };
    // clang-format on

    if (channel >= ambix.size())
        return 0;

    if (to.kind == Kind::ambix)
        return ambix[channel];

    return fuma[to.channels < fumaSubsets.size() ? fumaNames.find (fumaSubsets[to.channels][channel]) : channel];
}

double foldDownGain (const ChannelLayout& from, std::size_t channel, Side side)
{
    const auto speaker = from.speakerAt (channel);

    if (speaker == Speaker::lfe || (from.sideOf (channel) != side && from.sideOf (channel) != Side::middle))
        return 0;

    return speaker == Speaker::left || speaker == Speaker::right ? 1 : std::numbers::sqrt2 / 2;
}

double gainOf (const ChannelLayout& from, std::size_t channel, const ChannelLayout& to, std::size_t target)
{
    if (from.channels == to.channels)
        return channel == target ? 1 : 0;

    if (! from.isWide() && to.isAmbisonic())
        return encodingGain (to, target, from.channels == 1 ? 0 : (channel == 0 ? 1 : -1) * std::numbers::pi / 6);

    if (from.channels == 1 && to.kind == Kind::speakers && to.isWide())
        return (to.channelOf (Speaker::center) ? target == to.channelOf (Speaker::center) : target < 2) ? 1 : 0;

    if (from.channels == 1)
        return 1;

    if (to.channels == 1)
        return from.isWide()
                   ? (foldDownGain (from, channel, Side::left) + foldDownGain (from, channel, Side::right)) / 2
                   : 0.5;

    if (! to.isWide())
        return foldDownGain (from, channel, target == 0 ? Side::left : Side::right);

    return channel == target ? 1 : 0;
}
} // namespace

ChannelMatrix upDownmix (const ChannelLayout& from, const ChannelLayout& to)
{
    ChannelMatrix matrix { to.channels };

    for (std::size_t target = 0; target < to.channels; ++target)
        for (std::size_t channel = 0; channel < from.channels; ++channel)
            if (const auto gain = gainOf (from, channel, to, target); std::abs (gain) > 1e-9)
                matrix.entries.push_back ({ channel, target, gain });

    return matrix;
}

bool canUpDownmix (const ChannelLayout& from, const ChannelLayout& to)
{
    if (from.channels == to.channels || from.channels == 1 || (! from.isWide() && to.kind != Kind::speakers))
        return true;

    return from.kind == Kind::speakers && (! to.isWide() || to.beginsWith (from));
}
} // namespace faltung
