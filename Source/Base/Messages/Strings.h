#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace faltung
{
inline constexpr auto npos = std::string_view::npos;

/** The length of the UTF-8 character that the text begins with, or 0 if it begins with none. */
std::size_t utf8Length (std::string_view) noexcept;

/** The text with "?" for each byte that is not UTF-8, and for each character that a terminal or XML takes as no text.
 */
std::string printable (std::string_view);

/** Text from a file or an argument, quoted, shortened and without control characters, for use in a message. */
std::string excerpt (std::string_view);

/** "1 channel", "2 channels". */
inline std::string counted (std::uint64_t count, std::string_view noun)
{
    return fmt::format ("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string_view trimmed (std::string_view);
std::string lowerCase (std::string_view);
} // namespace faltung
