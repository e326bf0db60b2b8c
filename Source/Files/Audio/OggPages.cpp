#include "Files/Audio/OggPages.h"

#include "Files/System/Paths.h"

#include <algorithm>
#include <ogg/ogg.h>

namespace faltung
{
namespace
{
constexpr std::size_t fixedBytes = 27, flagsAt = 5, positionAt = 6, serialAt = 14, sequenceAt = 18;
constexpr std::uint64_t continuesPacket = 1, beginsStream = 2, endsStream = 4;

struct PageHeader
{
    PageHeader (const Peek& peek, std::uint64_t at) : bytes (peek (at, fixedBytes + 255))
    {
        bytes.resize (fixedBytes + static_cast<std::size_t> (numberAt (bytes, fixedBytes - 1, 1)));

        for (auto segment = fixedBytes; segment < bytes.size(); ++segment)
            bodyBytes += static_cast<unsigned char> (bytes[segment]);
    }

    bool has (std::uint64_t flag) const { return (numberAt (bytes, flagsAt, 1) & flag) != 0; }
    std::size_t pageBytes() const { return bytes.size() + bodyBytes; }

    std::string bytes;
    std::size_t bodyBytes = 0;
};

/** The offset and size of the second packet's part on each page. The first page holds the first packet alone. */
std::vector<std::pair<std::uint64_t, std::size_t>> secondPacketParts (const Peek& peek)
{
    constexpr std::size_t mostPages = 4200;
    std::vector<std::pair<std::uint64_t, std::size_t>> parts;

    for (std::uint64_t at = PageHeader (peek, 0).pageBytes(); peek (0, 4) == "OggS" && parts.size() < mostPages;)
    {
        const PageHeader header (peek, at);

        if (! header.bytes.starts_with ("OggS"))
            break;

        auto& size = parts.emplace_back (at + header.bytes.size(), 0).second;

        // A packet ends with its first segment of less than 255 bytes.
        for (const auto segment : header.bytes.substr (fixedBytes))
            if (size += static_cast<unsigned char> (segment); segment != '\xff')
                return parts;

        at += header.pageBytes();
    }

    return parts;
}
} // namespace

OggEnd examineOggEnd (const Peek& peek, std::uint64_t fileBytes)
{
    bool hasEnded = false;

    for (std::uint64_t at = 0; at < fileBytes;)
    {
        const PageHeader header (peek, at);
        at += header.pageBytes();

        // Past bytes that are no page, the decoder finds its own way, and complains if it loses audio.
        if (! header.bytes.starts_with ("OggS"))
            return hasEnded || at < fileBytes ? OggEnd::whole : OggEnd::cutShort;

        if (hasEnded && header.has (beginsStream))
            return OggEnd::otherStream;

        hasEnded = hasEnded || (header.has (endsStream) && at <= fileBytes);
    }

    return hasEnded ? OggEnd::whole : OggEnd::cutShort;
}

std::string firstOggPacket (const Peek& peek)
{
    return peek (PageHeader (peek, 0).bytes.size(), 32);
}

std::string secondOggPacket (const Peek& peek)
{
    std::string packet;

    for (const auto& [offset, size] : secondPacketParts (peek))
        packet += packet.size() < 1 << 24 ? peek (offset, size) : "";

    return packet;
}

// The new packet gets pages of its own, whose segments are all full. So it runs on into the place of the old one.
void replaceSecondOggPacket (SystemFile& file, std::string packet)
{
    constexpr std::size_t fullSegment = 255, bytesPerMove = 1 << 20;
    const auto peek = peekAt (file);
    const auto start = PageHeader (peek, 0).pageBytes();
    std::string pages;

    for (const auto& [offset, size] : secondPacketParts (peek))
        file.writeAt (offset, std::string (size, '\0'));

    packet.resize ((packet.size() / fullSegment + 1) * fullSegment);

    for (std::size_t at = 0; at < packet.size(); at += fullSegment * fullSegment)
    {
        const auto body = packet.substr (at, fullSegment * fullSegment);
        const auto segments = body.size() / fullSegment;
        pages += "OggS" + toBytes (0, 1) + toBytes (at > 0 ? continuesPacket : 0, 1) + toBytes (UINT64_MAX, 8)
                 + std::string (12, '\0') + toBytes (segments, 1) + std::string (segments, '\xff') + body;
    }

    file.writeAt (start + flagsAt, toBytes (continuesPacket, 1));

    for (auto end = file.size().value_or (0); end > start;)
    {
        const auto count = static_cast<std::size_t> (std::min<std::uint64_t> (bytesPerMove, end - start));
        end -= count;
        file.writeAt (end + pages.size(), file.readAt (end, count));
    }

    file.writeAt (start, pages);
}

bool isEmptyOpus (const Peek& peek, std::uint64_t fileBytes)
{
    const auto head = peek (0, 4) == "OggS" ? firstOggPacket (peek) : "";
    const auto skippedAtStart = numberAt (head, 10, 2);

    for (std::uint64_t at = 0; head.starts_with ("OpusHead") && at < fileBytes;)
    {
        const PageHeader header (peek, at);
        const auto position = numberAt (header.bytes, positionAt, 8);
        at += header.pageBytes();

        if (! header.bytes.starts_with ("OggS") || (position > skippedAtStart && position != UINT64_MAX))
            return false;

        if (header.has (endsStream))
            return true;
    }

    return false;
}

void finishOggPages (SystemFile& file, std::uint64_t unwanted)
{
    const auto peek = peekAt (file);
    const auto size = file.size().value_or (0);
    const auto serial = toBytes (stableHash (toBytes (size, 8)) & 0x7fffffff, 4);

    for (std::uint64_t at = 0, number = 0; at + fixedBytes <= size; ++number)
    {
        PageHeader header (peek, at);
        auto body = peek (at + header.bytes.size(), header.bodyBytes);
        header.bytes.replace (serialAt, serial.size(), serial);
        header.bytes.replace (sequenceAt, 4, toBytes (number, 4));

        if (header.has (endsStream))
            header.bytes.replace (positionAt, 8, toBytes (numberAt (header.bytes, positionAt, 8) - unwanted, 8));

        ogg_page page { reinterpret_cast<unsigned char*> (header.bytes.data()), static_cast<long> (header.bytes.size()),
                        reinterpret_cast<unsigned char*> (body.data()), static_cast<long> (body.size()) };
        ogg_page_checksum_set (&page);
        file.writeAt (at, header.bytes);
        at += header.pageBytes();
    }
}
} // namespace faltung
