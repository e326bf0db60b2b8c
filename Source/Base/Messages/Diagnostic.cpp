#include "Base/Messages/Diagnostic.h"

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
} // namespace faltung
