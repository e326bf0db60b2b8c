#include "Files/Text/TextLines.h"

#include "Fft/Checkpoint.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
using namespace std::string_view_literals;
constexpr auto npos = std::string_view::npos;

bool isDigit (char c)
{
    return c >= '0' && c <= '9';
}

bool isLetter (char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c & 0x80) != 0;
}

/** What a spreadsheet leaves where a formula failed: #N/A, #DIV/0!, #NAME?. */
bool isSpreadsheetError (std::string_view text)
{
    const auto word = text.substr (0, text.find_first_of (",;\t "));
    const auto isCapitals =
        word.size() > 3 && word.find_first_not_of ("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1) == word.size() - 1;
    return word == "#N/A" || word == "#NV" || (isCapitals && (word.back() == '!' || word.back() == '?'));
}

std::string_view withoutComment (std::string_view line)
{
    const auto text = trimmed (line);

    // A semicolon before a number is an empty first cell.
    if (text.empty() || text[0] == '*' || text[0] == '%' || text[0] == '!'
        || (text[0] == ';'
            && std::count_if (text.begin(), text.end(), [] (char c) { return isLetter (c) && (c | 0x20) != 'e'; }) > 0))
        return {};

    bool isQuoted = false;

    for (std::size_t at = 0; at < line.size(); ++at)
    {
        isQuoted = isQuoted != (line[at] == '"');

        if (isQuoted || (line[at] != '#' && line[at] != '/'))
            continue;

        // Within a word, as in C#4 or http://, neither starts a comment.
        const auto isInWord = at > 0 && (isLetter (line[at - 1]) || line[at - 1] == ':' || line[at - 1] == '/');

        if (! isInWord
            && (line[at] == '#' ? ! isSpreadsheetError (line.substr (at)) : line.substr (at).starts_with ("//")))
            return line.substr (0, at);
    }

    return line;
}

std::string_view bare (std::string_view cell)
{
    constexpr auto hardSpace = "\xc2\xa0"sv;
    cell = trimmed (cell);

    if (cell.size() >= 2 && (cell.front() == '"' || cell.front() == '\'') && cell.back() == cell.front())
        cell = trimmed (cell.substr (1, cell.size() - 2));

    while (cell.starts_with (hardSpace))
        cell = trimmed (cell.substr (2));

    while (cell.ends_with (hardSpace))
        cell = trimmed (cell.substr (0, cell.size() - 2));

    return cell;
}
} // namespace

bool TextLines::next()
{
    while (! rest.empty())
    {
        const auto end = std::min (rest.find ('\n'), rest.size());
        current = withoutComment (rest.substr (0, end));
        rest.remove_prefix (std::min (end + 1, rest.size()));

        if (++lineNumber % 4096 == 0)
            checkpoint();

        // A pair of quotes alone is how CSV writes a missing value in a single column.
        if (current.find_first_not_of (" \t,;\"\xc2\xa0") != npos || current == "\"\"")
            return true;
    }

    return false;
}

void TextLines::skipPast (const char* place)
{
    const auto end = std::min (rest.find ('\n', static_cast<std::size_t> (place - rest.data())), rest.size());
    lineNumber += static_cast<std::size_t> (std::count (rest.data(), rest.data() + end, '\n'));
    rest.remove_prefix (end);
}

void Dialect::split (std::string_view line, std::vector<std::string_view>& cells, std::size_t most) const
{
    cells.clear();
    bool isQuoted = false;

    for (std::size_t first = 0, at = 0; at <= line.size() && cells.size() < most; ++at)
    {
        isQuoted = isQuoted != (at < line.size() && line[at] == '"');

        if (at < line.size() && (isQuoted || (line[at] != separator && (separator != ' ' || line[at] != '\t'))))
            continue;

        if (const auto cell = bare (line.substr (first, at - first)); ! cell.empty() || separator != ' ')
            cells.push_back (cell);

        first = at + 1;
    }

    while (! cells.empty() && cells.back().empty())
        cells.pop_back();
}

std::string_view Dialect::plainForm (std::string_view cell, std::string& buffer) const
{
    const auto hasComma = decimal == Decimal::comma || decimal == Decimal::declaredComma;

    if (decimal == Decimal::point && std::none_of (cell.begin(), cell.end(), [] (char c) { return (c | 0x20) == 'd'; }))
        return cell;

    const auto groupMark = hasComma ? '.' : ',';
    const auto fraction = cell.find (hasComma ? ',' : '.');
    buffer = cell;

    if (decimal != Decimal::point && isGrouped (cell.substr (0, fraction), groupMark))
    {
        if (decimal == Decimal::comma && fraction == npos)
            return {};

        std::erase (buffer, groupMark);
    }

    // Fortran writes its exponents with a D.
    for (auto& c : buffer)
        c = c == ',' && hasComma ? '.' : ((c | 0x20) == 'd' ? 'e' : c);

    return buffer;
}

std::optional<double> Dialect::parse (std::string_view cell) const
{
    std::string buffer;
    return parseNumber (plainForm (cell, buffer));
}

bool resemblesNumber (std::string_view cell)
{
    constexpr std::array missing { "na"sv, "n/a"sv, "nan"sv, "inf"sv, "-inf"sv, "null"sv, "none"sv, "-"sv, "?"sv };
    const auto start = cell.find_first_not_of ("+-.,([{$'");

    if (start != npos && isDigit (cell[start]))
        return true;

    // A letter for a digit, or a dash or a currency sign before the digits.
    const auto letters =
        std::count_if (cell.begin(), cell.end(), [] (char c) { return isLetter (c) && (c & 0xc0) != 0x80; });
    const auto hasDigits = std::any_of (cell.begin(), cell.end(), isDigit);

    return (letters <= 1 && hasDigits && (cell.find ('.') != npos || (cell[0] & 0x80) != 0))
           || (cell.starts_with ('#') && isSpreadsheetError (cell))
           || std::find (missing.begin(), missing.end(), lowerCase (cell)) != missing.end();
}

bool isGrouped (std::string_view text, char mark)
{
    if (text.starts_with ('-') || text.starts_with ('+'))
        text.remove_prefix (1);

    if (text.size() < 5 || text.size() % 4 == 0 || text[0] == '0')
        return false;

    for (std::size_t i = 0; i < text.size(); ++i)
        if ((text.size() - i) % 4 == 0 ? text[i] != mark : ! isDigit (text[i]))
            return false;

    return true;
}
} // namespace faltung
