#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace faltung
{
inline constexpr auto bigEndian = std::endian::big;

/** The unsigned number in `size` bytes from `at` on. Bytes past the end count as zero. */
inline std::uint64_t numberAt (std::string_view bytes, std::size_t at, std::size_t size,
                               std::endian order = std::endian::little)
{
    std::uint64_t value = 0;

    for (std::size_t i = 0; i < size && at + i < bytes.size(); ++i)
        value |= std::uint64_t { static_cast<unsigned char> (bytes[at + i]) }
                 << 8 * (order == std::endian::little ? i : size - 1 - i);

    return value;
}

inline std::string toBytes (std::uint64_t value, std::size_t size, std::endian order = std::endian::little)
{
    std::string bytes (size, '\0');

    for (std::size_t i = 0; i < size; ++i)
        bytes[order == std::endian::little ? i : size - 1 - i] = static_cast<char> (value >> 8 * i);

    return bytes;
}

inline bool hasTextAt (std::string_view bytes, std::size_t at, std::string_view text)
{
    return at <= bytes.size() && bytes.substr (at).starts_with (text);
}
} // namespace faltung
