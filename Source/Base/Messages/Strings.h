#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace faltung
{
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
