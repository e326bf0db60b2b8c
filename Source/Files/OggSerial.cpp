#include "Files/OggSerial.h"

#include "Files/Bytes.h"
#include "Files/Paths.h"

#include <ogg/ogg.h>

namespace faltung
{
void fixOggSerial (SystemFile& file)
{
    constexpr std::size_t fixedBytes = 27, serialAt = 14;
    const auto size = file.size().value_or (0);
    const auto serial = toBytes (stableHash (toBytes (size, 8)) & 0x7fffffff, 4);

    for (std::uint64_t at = 0; at + fixedBytes <= size;)
    {
        auto header = file.readAt (at, fixedBytes + static_cast<std::size_t> (numberAt (file.readAt (at, fixedBytes), fixedBytes - 1, 1)));
        std::size_t bodyBytes = 0;

        for (auto segment = fixedBytes; segment < header.size(); ++segment)
            bodyBytes += static_cast<unsigned char> (header[segment]);

        auto body = file.readAt (at + header.size(), bodyBytes);
        header.replace (serialAt, serial.size(), serial);

        ogg_page page { reinterpret_cast<unsigned char*> (header.data()), static_cast<long> (header.size()),
                        reinterpret_cast<unsigned char*> (body.data()), static_cast<long> (body.size()) };
        ogg_page_checksum_set (&page);
        file.writeAt (at, header);
        at += header.size() + bodyBytes;
    }
}
} // namespace faltung
