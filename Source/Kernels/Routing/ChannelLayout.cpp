#include "Kernels/Routing/ChannelLayout.h"

#include "Base/Messages/Diagnostic.h"

#include <array>
#include <bit>

namespace faltung
{
namespace
{
constexpr std::array<std::string_view, 20> speakerNames { "L",   "R",   "C",   "LFE", "Lb",  "Rb",  "Lc",
                                                          "Rc",  "Cb",  "Ls",  "Rs",  "T",   "Ltf", "Ctf",
                                                          "Rtf", "Ltb", "Ctb", "Rtb", "Lts", "Rts" };
}

ChannelLayout::ChannelLayout (std::size_t count) noexcept : channels (count)
{
    constexpr std::array<std::uint32_t, 9> usualMasks { 0, 0x4, 0x3, 0, 0, 0, 0x3f, 0, 0x63f };
    mask = count < usualMasks.size() ? usualMasks[count] : 0;
    kind = mask != 0 ? Kind::speakers : Kind::discrete;
}

ChannelLayout ChannelLayout::withMask (std::size_t count, std::uint32_t mask) noexcept
{
    ChannelLayout layout (count);

    if (static_cast<std::size_t> (std::popcount (mask)) == count && mask >> speakerNames.size() == 0)
    {
        layout.kind = Kind::speakers;
        layout.mask = mask;
    }

    return layout;
}

ChannelLayout ChannelLayout::ofKind (std::size_t count, Kind kind) noexcept
{
    ChannelLayout layout (count);
    layout.kind = kind;
    layout.mask = 0;
    return layout;
}

std::optional<Speaker> ChannelLayout::speakerAt (std::size_t channel) const noexcept
{
    auto rest = mask;

    for (; channel > 0 && rest != 0; --channel)
        rest &= rest - 1;

    return rest != 0 ? std::optional (static_cast<Speaker> (std::countr_zero (rest))) : std::nullopt;
}

std::optional<std::size_t> ChannelLayout::channelOf (Speaker speaker) const noexcept
{
    if ((mask & bitOf (speaker)) == 0)
        return std::nullopt;

    return static_cast<std::size_t> (std::popcount (mask & (bitOf (speaker) - 1)));
}

ChannelLayout::Side ChannelLayout::sideOf (std::size_t channel) const noexcept
{
    if (kind == Kind::discrete)
        return channel % 2 == 0 ? Side::left : Side::right;

    const auto speaker = speakerAt (channel).value_or (Speaker::center);
    const auto letter = speaker == Speaker::lfe ? 'C' : speakerNames[static_cast<std::size_t> (speaker)].front();
    return letter == 'L' ? Side::left : (letter == 'R' ? Side::right : Side::middle);
}

std::string ChannelLayout::name() const
{
    if (isAmbisonic())
        return fmt::format ("{} of order {}", kind == Kind::ambix ? "AmbiX" : "FuMa", orderOfChannel (channels - 1));

    if (! isWide())
        return channels == 1 ? "mono" : "stereo";

    if (kind == Kind::discrete)
        return counted (channels, "channel");

    const auto tops = std::popcount (mask / bitOf (Speaker::top)), lfes = channelOf (Speaker::lfe) ? 1 : 0;
    return fmt::format ("{}.{}{}", std::popcount (mask) - tops - lfes, lfes, tops > 0 ? fmt::format (".{}", tops) : "");
}

std::string ChannelLayout::nameOf (std::size_t channel) const
{
    if (const auto speaker = speakerAt (channel))
        return std::string (speakerNames[static_cast<std::size_t> (*speaker)]);

    if (isAmbisonic() && channel < 4)
        return { (kind == Kind::ambix ? "WYZX" : "WXYZ")[channel] };

    return std::to_string (kind == Kind::ambix ? channel : channel + 1);
}

std::size_t orderOfChannel (std::size_t channel) noexcept
{
    std::size_t order = 0;

    while ((order + 1) * (order + 1) <= channel)
        ++order;

    return order;
}

bool isAmbisonicCount (std::size_t channels) noexcept
{
    return channels >= 4 && orderOfChannel (channels) > orderOfChannel (channels - 1);
}
} // namespace faltung
