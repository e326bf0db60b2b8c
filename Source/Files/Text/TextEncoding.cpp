#include "Files/Text/TextEncoding.h"

#include "Base/Messages/Strings.h"
#include "Files/System/Bytes.h"

#include <algorithm>

namespace faltung
{
namespace
{
using namespace std::string_view_literals;

void appendUtf8 (std::string& text, std::uint64_t code)
{
    const auto more = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
    text += static_cast<char> (more == 0 ? code : (0xff80U >> more) | ((code >> 6 * more) & (0x3fU >> more)));

    for (auto i = more - 1; i >= 0; --i)
        text += static_cast<char> (0x80 | ((code >> 6 * i) & 0x3f));
}

std::string widen (std::string_view bytes, std::size_t unit, std::endian order)
{
    std::string text;

    for (std::size_t at = 0; at < bytes.size(); at += unit)
    {
        auto code = at + unit <= bytes.size() ? numberAt (bytes, at, unit, order) : 0xfffd;

        if (const auto low = numberAt (bytes, at + unit, unit, order);
            unit == 2 && code >> 10 == 0x36 && low >> 10 == 0x37)
        {
            code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
            at += unit;
        }

        appendUtf8 (text, code > 0x10ffff || code >> 11 == 0x1b ? 0xfffd : code);
    }

    return text;
}

bool isUtf8 (std::string_view bytes)
{
    for (std::size_t length = 0; ! bytes.empty(); bytes.remove_prefix (length))
        if (length = (bytes[0] & 0x80) == 0 ? 1 : utf8Length (bytes); length == 0)
            return false;

    return true;
}

/** Without a mark, UTF-16 shows in the zero halves of its digits. */
bool hasZerosAt (std::string_view bytes, std::size_t parity)
{
    const auto pairs = std::min<std::size_t> (bytes.size() / 2, 2048);
    std::size_t matches = 0;

    for (std::size_t i = 0; i < pairs; ++i)
        matches += bytes[2 * i + parity] == '\0' && bytes[2 * i + 1 - parity] != '\0' ? 1U : 0U;

    return 2 * matches > pairs;
}

/** The size and the byte order of a text's code units. */
std::pair<std::size_t, std::endian> unitsOf (std::string_view bytes)
{
    if (bytes.starts_with ("\xff\xfe\0\0"sv) || bytes.starts_with ("\0\0\xfe\xff"sv))
        return { 4, bytes[0] == '\0' ? std::endian::big : std::endian::little };

    if (bytes.starts_with ("\xff\xfe") || hasZerosAt (bytes, 1))
        return { 2, std::endian::little };

    return { bytes.starts_with ("\xfe\xff") || hasZerosAt (bytes, 0) ? 2 : 1, std::endian::big };
}

constexpr auto utf8Mark = "\xef\xbb\xbf"sv;

std::string toUnicode (std::string bytes)
{
    if (const auto [unit, order] = unitsOf (bytes); unit > 1)
        return widen (bytes, unit, order);

    if (bytes.starts_with (utf8Mark))
        bytes.erase (0, utf8Mark.size());

    return asUtf8 (std::move (bytes));
}

/** The bytes from `at` on that are replaced, and by what. None if that byte stays. */
std::pair<std::size_t, std::string_view> replacementAt (std::string_view text, std::size_t at)
{
    static constexpr std::pair<std::string_view, std::string_view> replacements[] {
        { "\r\n", "\n" },         { "\r", "\n" },
        { "\f", "\n" },           { "\v", "\n" },
        { "\xe2\x80\xa8", "\n" }, { "\xe2\x80\xa9", "\n" },
        { "\xef\xbb\xbf", "" },   { "\xe2\x80\x8b", "" },
        { "\xe2\x88\x92", "-" },  { "\xe2\x80\xaf", "\xc2\xa0" }
    };

    const auto c = static_cast<unsigned char> (text[at]);

    if ((c >= ' ' && c < 0xe2) || c == '\n' || c == '\t')
        return {};

    for (const auto& [from, to] : replacements)
        if (hasTextAt (text, at, from))
            return { from.size(), to };

    // East Asian keyboards have full-width digits and signs.
    if (const auto code = numberAt (text, at, 3, std::endian::big); code > 0xefbc80 && code < 0xefbca0)
        return { 3, " !\"#$%&'()*+,-./0123456789:;<=>?"sv.substr (static_cast<std::size_t> (code - 0xefbc80), 1) };

    return {};
}
} // namespace

std::string asUtf8 (std::string bytes)
{
    constexpr std::u16string_view from128 = u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
    static_assert (from128.size() == 32);

    if (isUtf8 (bytes))
        return bytes;

    std::string text;

    for (const char c : bytes)
    {
        const std::size_t code = static_cast<unsigned char> (c);
        appendUtf8 (text, code >> 5 == 4 ? from128[code - 128] : code);
    }

    return text;
}

std::optional<std::string> decodeText (std::string bytes)
{
    auto text = toUnicode (std::move (bytes));
    text.erase (text.find_last_not_of ("\x1a\0"sv) + 1); // DOS's end mark, and padding
    std::size_t kept = 0;

    for (std::size_t at = 0; at < text.size();)
    {
        const auto c = static_cast<unsigned char> (text[at]);

        if (const auto [size, replacement] = replacementAt (text, at); size > 0)
        {
            kept += replacement.copy (text.data() + kept, replacement.size());
            at += size;
        }
        else if (c < ' ' && c != '\n' && c != '\t')
        {
            return std::nullopt;
        }
        else
        {
            text[kept++] = text[at++];
        }
    }

    text.resize (kept);
    return text;
}

std::string editEncoded (const std::string& bytes, const std::vector<TextEdit>& edits)
{
    const auto units = unitsOf (bytes);
    const auto unit = units.first;
    const auto unicode = toUnicode (bytes);

    // One place is followed through the bytes, their Unicode and the decoded text.
    std::size_t inBytes = unit == 1 && bytes.starts_with (utf8Mark) ? utf8Mark.size() : 0, inUnicode = 0, inText = 0;
    const auto isUnchanged = unit == 1 && unicode.size() == bytes.size() - inBytes;

    const auto placeOf = [&] (std::size_t wanted, bool skipsDropped)
    {
        while (inUnicode < unicode.size())
        {
            const auto [size, replacement] = replacementAt (unicode, inUnicode);

            if (inText >= wanted && ! (skipsDropped && size > 0 && replacement.empty()))
                break;

            inText += size > 0 ? replacement.size() : 1;

            for (const auto end = inUnicode + std::max<std::size_t> (size, 1); inUnicode < end; ++inUnicode)
                if (const auto c = static_cast<unsigned char> (unicode[inUnicode]); isUnchanged || c >> 6 != 2)
                    inBytes += unit == 2 && c >= 0xf0 ? 4 : unit;
        }

        return std::min (inBytes, bytes.size());
    };

    std::string result;
    std::size_t copied = 0;

    for (const auto& edit : edits)
    {
        result.append (bytes, copied, placeOf (edit.first, true) - copied);

        for (const char c : edit.text)
        {
            result.append (unit, '\0');
            result[result.size() - (units.second == std::endian::big ? 1 : unit)] = c;
        }

        copied = placeOf (edit.first + edit.size, false);
    }

    return result.append (bytes, copied);
}
} // namespace faltung
