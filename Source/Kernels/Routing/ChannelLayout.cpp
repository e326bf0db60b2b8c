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

UsualSpeakers usualSpeakers (std::size_t channels) noexcept
{
    constexpr std::array<UsualSpeakers, 9> byCount { { {},
                                                       { "mono", 0x4, true },
                                                       { "stereo", 0x3, true },
                                                       { "left, center and right", 0x7 },
                                                       { "quadraphonic", 0x33 },
                                                       { "5.0", 0x37 },
                                                       { "5.1", 0x3f, true },
                                                       { "6.1", 0x70f, true },
                                                       { "7.1", 0x63f, true } } };

    return channels < byCount.size() ? byCount[channels] : UsualSpeakers {};
}

ChannelLayout::ChannelLayout (std::size_t count) noexcept : channels (count)
{
    if (const auto usual = usualSpeakers (count); usual.isSafeToAssume)
    {
        kind = Kind::speakers;
        channelMask = usual.channelMask;
    }
}

ChannelLayout ChannelLayout::withMask (std::size_t count, std::uint32_t bits) noexcept
{
    ChannelLayout layout (count);

    if (static_cast<std::size_t> (std::popcount (bits)) == count && bits >> speakerNames.size() == 0)
    {
        layout.kind = Kind::speakers;
        layout.channelMask = bits;
        layout.isAssumed = false;
    }

    return layout;
}

ChannelLayout ChannelLayout::ofKind (std::size_t count, Kind kind) noexcept
{
    ChannelLayout layout (count);
    layout.kind = kind;
    layout.channelMask = 0;
    layout.isAssumed = false;
    return layout;
}

std::optional<Speaker> ChannelLayout::speakerAt (std::size_t channel) const noexcept
{
    auto rest = channelMask;

    for (; channel > 0 && rest != 0; --channel)
        rest &= rest - 1;

    return rest != 0 ? std::optional (static_cast<Speaker> (std::countr_zero (rest))) : std::nullopt;
}

std::optional<std::size_t> ChannelLayout::channelOf (Speaker speaker) const noexcept
{
    if ((channelMask & bitOf (speaker)) == 0)
        return std::nullopt;

    return static_cast<std::size_t> (std::popcount (channelMask & (bitOf (speaker) - 1)));
}

ChannelLayout::Side ChannelLayout::sideOf (std::size_t channel) const noexcept
{
    if (kind == Kind::discrete)
        return channel % 2 == 0 ? Side::left : Side::right;

    const auto speaker = speakerAt (channel).value_or (Speaker::center);
    const auto letter = speaker == Speaker::lfe ? 'C' : speakerNames[static_cast<std::size_t> (speaker)].front();
    return letter == 'L' ? Side::left : (letter == 'R' ? Side::right : Side::middle);
}

bool ChannelLayout::beginsWith (const ChannelLayout& other) const noexcept
{
    return (channelMask & (std::bit_floor (other.channelMask) * 2 - 1)) == other.channelMask;
}

std::string ChannelLayout::name() const
{
    if (isAmbisonic())
        return fmt::format ("{} of order {}", kind == Kind::ambix ? "AmbiX" : "FuMa", orderOfChannel (channels - 1));

    if (! isWide())
        return channels == 1 ? "mono" : "stereo";

    if (kind == Kind::discrete)
        return counted (channels, "channel");

    const auto tops = std::popcount (channelMask / bitOf (Speaker::top)), lfes = channelOf (Speaker::lfe) ? 1 : 0;
    return fmt::format ("{}.{}{}", std::popcount (channelMask) - tops - lfes, lfes,
                        tops > 0 ? fmt::format (".{}", tops) : "");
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
