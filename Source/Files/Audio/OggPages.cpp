#include "Files/Audio/OggPages.h"

#include "Files/System/Paths.h"

#include <ogg/ogg.h>

namespace faltung
{
namespace
{
constexpr std::size_t fixedBytes = 27, flagsAt = 5, positionAt = 6, serialAt = 14;
constexpr std::uint64_t beginsStream = 2, endsStream = 4;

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

    for (std::uint64_t at = 0; at + fixedBytes <= size;)
    {
        PageHeader header (peek, at);
        auto body = peek (at + header.bytes.size(), header.bodyBytes);
        header.bytes.replace (serialAt, serial.size(), serial);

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
