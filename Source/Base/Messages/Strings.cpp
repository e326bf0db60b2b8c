#include "Base/Messages/Strings.h"
#include <algorithm>
#include <array>
#include <bit>

namespace faltung
{
std::size_t utf8Length (std::string_view text) noexcept
{
    const auto byte = [text] (std::size_t at) { return at < text.size() ? static_cast<unsigned char> (text[at]) : 0U; };
    const auto length = static_cast<std::size_t> (std::countl_one (static_cast<unsigned char> (byte (0))));
    auto code = byte (0) & 0x7fU >> length;

    if (length == 0)
        return text.empty() ? 0 : 1;

    for (std::size_t at = 1; at < length; ++at)
    {
        if (byte (at) >> 6 != 2)
            return 0;

        code = code << 6 | (byte (at) & 0x3f);
    }

    // A character has only its shortest form, and a surrogate is none.
    constexpr std::array least { 0x80U, 0x800U, 0x10000U };
    return length >= 2 && length <= 4 && code >= least[length - 2] && code <= 0x10ffff && code >> 11 != 0x1b ? length
                                                                                                             : 0;
}

std::string printable (std::string_view text)
{
    // The control characters, the line separators, those that override the direction, and the two that XML forbids.
    constexpr std::pair<std::string_view, std::string_view> hidden[] {
        { "", "\x1f" }, { "\x7f", "\xc2\x9f" }, { "\xe2\x80\xa8", "\xe2\x80\xae" }, { "\xef\xbf\xbe", "\xef\xbf\xbf" }
    }; // NOLINT(misc-misleading-bidirectional)
    std::string result;

    while (! text.empty())
    {
        const auto character = text.substr (0, utf8Length (text));
        const auto isHidden = std::any_of (std::begin (hidden), std::end (hidden),
                                           [character] (const auto& range)
                                           { return character >= range.first && character <= range.second; });
        result += isHidden ? "?" : character;
        text.remove_prefix (std::max<std::size_t> (character.size(), 1));
    }

    return result;
}

std::string excerpt (std::string_view text)
{
    constexpr std::size_t longest = 40;
    auto length = std::min (text.size(), longest);

    while (length > 0 && length < text.size() && (static_cast<unsigned char> (text[length]) & 0xc0) == 0x80)
        --length; // not in the middle of a UTF-8 character

    return "'" + printable (text.substr (0, length)) + (length < text.size() ? "...'" : "'");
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
