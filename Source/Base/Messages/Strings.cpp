#include "Base/Messages/Strings.h"

namespace faltung
{
std::string excerpt (std::string_view text)
{
    constexpr std::size_t longest = 40;
    auto length = std::min (text.size(), longest);

    while (length > 0 && length < text.size() && (static_cast<unsigned char> (text[length]) & 0xc0) == 0x80)
        --length; // not in the middle of a UTF-8 character

    std::string result = "'";

    for (const char c : text.substr (0, length))
        result += static_cast<unsigned char> (c) < ' ' || c == 0x7f ? '?' : c;

    return result + (length < text.size() ? "...'" : "'");
}

std::string_view trimmed (std::string_view text)
{
    const auto first = text.find_first_not_of (" \t\r\n");
    return first == std::string_view::npos ? std::string_view {}
                                           : text.substr (first, text.find_last_not_of (" \t\r\n") + 1 - first);
}

std::string lowerCase (std::string_view text)
{
    std::string result (text);

    for (auto& c : result)
        c = c >= 'A' && c <= 'Z' ? static_cast<char> (c - 'A' + 'a') : c;

    return result;
}
} // namespace faltung
