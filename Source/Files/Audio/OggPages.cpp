#include "Files/Audio/OggPages.h"

#include "Files/System/Paths.h"

#include <ogg/ogg.h>

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
constexpr std::size_t fixedBytes = 27, flagsAt = 5, serialAt = 14;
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

void reorderChannels (ChannelOrder wanted, std::byte* samples, std::size_t frames, std::size_t channels)
{
    // For each count of channels, the WAV channel that each Ogg channel is.
    constexpr std::array<std::string_view, 9> orders {
        "", "", "", "021", "", "02134", "021453", "0215643", "02167453"
    };
    const auto order = channels < orders.size() ? orders[channels] : "";
    std::array<std::byte, 32> old {};

    for (auto* frame = samples; ! order.empty() && frame != samples + 4 * frames * channels; frame += 4 * channels)
    {
        std::copy_n (frame, 4 * channels, old.begin());

        for (std::size_t ogg = 0; ogg < channels; ++ogg)
        {
            const auto wav = static_cast<std::size_t> (order[ogg] - '0');
            std::copy_n (&old[4 * (wanted == ChannelOrder::ogg ? wav : ogg)], 4,
                         frame + 4 * (wanted == ChannelOrder::ogg ? ogg : wav));
        }
    }
}

void fixOggSerial (SystemFile& file)
{
    const Peek peek = [&] (std::uint64_t at, std::size_t count) { return file.readAt (at, count); };
    const auto size = file.size().value_or (0);
    const auto serial = toBytes (stableHash (toBytes (size, 8)) & 0x7fffffff, 4);

    for (std::uint64_t at = 0; at + fixedBytes <= size;)
    {
        PageHeader header (peek, at);
        auto body = peek (at + header.bytes.size(), header.bodyBytes);
        header.bytes.replace (serialAt, serial.size(), serial);

        ogg_page page { reinterpret_cast<unsigned char*> (header.bytes.data()), static_cast<long> (header.bytes.size()),
                        reinterpret_cast<unsigned char*> (body.data()), static_cast<long> (body.size()) };
        ogg_page_checksum_set (&page);
        file.writeAt (at, header.bytes);
        at += header.pageBytes();
    }
}
} // namespace faltung
