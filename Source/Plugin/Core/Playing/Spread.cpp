#include "Plugin/Core/Playing/Spread.h"

#include <array>
#include <cmath>
#include <numbers>

namespace faltung
{
namespace
{
/** The AmbiX channels of a source on the horizon, so many radians to the left. */
std::array<double, HostLayout::mostChannels> encoded (double angle)
{
    const auto second = std::sqrt (3.0) / 2, inner = -std::sqrt (3.0 / 8), outer = std::sqrt (5.0 / 8);
    const auto sine = [angle] (int times) { return std::sin (times * angle); };
    const auto cosine = [angle] (int times) { return std::cos (times * angle); };

    // clang-format off
    return { 1,
             sine (1), 0, cosine (1),
             second * sine (2), 0, -0.5, 0, second * cosine (2),
             outer * sine (3), 0, inner * sine (1), 0, inner * cosine (1), 0, outer * cosine (3) };
    // clang-format on
}

double foldedDown (const ChannelLayout& from, std::size_t channel, ChannelLayout::Side side)
{
    const auto itsSide = from.sideOf (channel);

    if (from.speakerAt (channel) == Speaker::lfe || (itsSide != side && itsSide != ChannelLayout::Side::middle))
        return 0;

    return channel < 2 ? 1 : std::numbers::sqrt2 / 2;
}

double gainOf (const ChannelLayout& from, std::size_t channel, const ChannelLayout& to, std::size_t target)
{
    if (from.channels == to.channels)
        return channel == target ? 1 : 0;

    if (! from.isWide() && to.isAmbisonic())
        return encoded (from.channels == 1 ? 0 : (channel == 0 ? 1 : -1) * std::numbers::pi / 6)[target];

    if (from.channels == 1)
        return to.kind == ChannelLayout::Kind::discrete
                       || (to.channelOf (Speaker::center) ? target == to.channelOf (Speaker::center) : target < 2)
                   ? 1
                   : 0;

    if (to.channels == 1)
        return 1 / static_cast<double> (from.channels);

    if (from.isWide() && ! to.isWide())
        return foldedDown (from, channel, to.sideOf (target));

    return channel == target ? 1 : 0;
}
} // namespace

Spread::Spread (const ChannelLayout& from, const ChannelLayout& to) : changesNothing (from.channels == to.channels)
{
    for (std::size_t channel = 0; channel < from.channels; ++channel)
        for (std::size_t target = 0; target < to.channels; ++target)
            if (const auto gain = gainOf (from, channel, to, target); std::abs (gain) > 1e-9)
                all.push_back ({ channel, target, static_cast<float> (gain) });
}

Spread Spread::ofWet (std::size_t kernelOutputs, const HostLayout& layout)
{
    return { kernelOutputs == layout.input.channels ? layout.input : ChannelLayout (kernelOutputs), layout.output };
}

const Channels<float>& Spread::apply (const Channels<float>& in, const Channels<float>& out,
                                      std::size_t frames) const noexcept
{
    if (changesNothing)
        return in;

    for (std::size_t c = 0; c < out.size(); ++c)
        std::fill_n (out[c], frames, 0.0F);

    for (const auto& link : all)
        std::transform (in[link.from], in[link.from] + frames, out[link.to], out[link.to],
                        [gain = link.gain] (float sample, float sum) { return sum + gain * sample; });

    return out;
}
} // namespace faltung
