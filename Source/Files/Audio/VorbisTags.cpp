#include "Files/Audio/VorbisTags.h"

#include "Files/Audio/Formats.h"
#include "Files/Audio/OggPages.h"
#include "Files/Text/TextEncoding.h"
#include "Settings/Quantity.h"

#include <fmt/format.h>

#include <charconv>

namespace faltung
{
namespace
{
constexpr std::uint64_t commentBlock = 4, pictureBlock = 6, lastBlock = 0x80;
constexpr std::size_t mostBlocks = 32, mostBlockBytes = (1 << 24) - 1;
constexpr std::string_view vorbisMark = "\3vorbis", opusMark = "OpusTags";
constexpr std::string_view maskPrefix = "waveformatextensible_channel_mask=0x";

void readComments (std::string_view block, VorbisTags& tags)
{
    // The vendor's name and the count come first.
    const auto listStart = numberAt (block, 0, 4) + 8;
    auto left = listStart <= block.size() ? numberAt (block, static_cast<std::size_t> (listStart) - 4, 4) : 0;

    for (auto at = listStart; at + 4 <= block.size() && left > 0; --left)
    {
        const auto start = static_cast<std::size_t> (at);
        const auto comment = block.substr (start + 4, static_cast<std::size_t> (numberAt (block, start, 4)));
        const auto name = lowerCase (comment.substr (0, maskPrefix.size()));
        at += 4 + comment.size();

        if (name == maskPrefix)
            std::from_chars (comment.data() + maskPrefix.size(), comment.data() + comment.size(),
                             tags.channelMask.emplace(), 16);
        else if (! name.starts_with ("replaygain_") && ! name.starts_with ("r128_"))
            tags.comments.push_back (asUtf8 (std::string (comment)));
    }
}

std::string commentList (const std::vector<std::string>& comments)
{
    constexpr std::string_view vendor = "Faltung";
    std::string list;
    std::size_t count = 0;

    for (const auto& comment : comments)
    {
        if (list.size() + comment.size() + 32 <= mostBlockBytes)
        {
            list += toBytes (comment.size(), 4) + comment;
            ++count;
        }
    }

    return toBytes (vendor.size(), 4) + std::string (vendor) + toBytes (count, 4) + list;
}

std::string blockOf (std::uint64_t type, const std::string& contents)
{
    return toBytes (type, 1) + toBytes (contents.size(), 3, std::endian::big) + contents;
}
} // namespace

std::optional<VorbisTags> VorbisTags::read (const Peek& peek)
{
    const auto start = pastId3 (peek);
    const auto packet = secondOggPacket (peek);
    VorbisTags tags;

    for (const auto mark : { vorbisMark, opusMark })
    {
        if (packet.starts_with (mark))
        {
            readComments (std::string_view (packet).substr (mark.size()), tags);
            return tags;
        }
    }

    if (peek (start, 4) != "fLaC")
        return std::nullopt;

    std::uint64_t at = start + 4, kind = 0;

    for (std::size_t count = 0; count < mostBlocks && (kind & lastBlock) == 0; ++count)
    {
        const auto header = peek (at, 4);
        const auto size = static_cast<std::size_t> (numberAt (header, 1, 3, std::endian::big));
        kind = numberAt (header, 0, 1);

        if ((kind & ~lastBlock) == commentBlock)
            readComments (peek (at + 4, size), tags);
        else if ((kind & ~lastBlock) == pictureBlock)
            tags.pictures.push_back (peek (at + 4, size));

        at += 4 + size;
    }

    return tags;
}

std::string VorbisTags::toOggPacket (bool isOpus) const
{
    // Vorbis ends the packet with a framing bit.
    return std::string (isOpus ? opusMark : vorbisMark) + commentList (comments) + (isOpus ? "" : "\1");
}

std::string VorbisTags::toBlocks() const
{
    auto all = comments;

    if (channelMask)
        all.push_back (fmt::format ("WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x{:04X}", *channelMask));

    auto blocks = blockOf (commentBlock, commentList (all));

    for (const auto& picture : pictures)
        blocks += blockOf (pictureBlock, picture);

    return blocks;
}
} // namespace faltung
