#include "Files/Text/TextLines.h"

#include "Base/Checkpoint.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
using namespace std::string_view_literals;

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

/** If a quote at `at` opens a cell, where its closing quote is. Else `at`: an inch mark is a character like any other.
 */
std::size_t endOfQuoted (std::string_view text, std::size_t at)
{
    constexpr auto boundaries = ",;\t \n"sv;

    if (text[at] != '"' || (at > 0 && boundaries.find (text[at - 1]) == npos))
        return at;

    auto end = text.find ('"', at + 1);

    while (end != npos && text.substr (end).starts_with ("\"\""))
        end = text.find ('"', end + 2);

    return end != npos && (end + 1 == text.size() || boundaries.find (text[end + 1]) != npos) ? end : at;
}

bool startsComment (std::string_view text, std::size_t at)
{
    // Within a word, as in C#4 or http://, neither mark does.
    if (at > 0 && (isLetter (text[at - 1]) || text[at - 1] == ':' || text[at - 1] == '/'))
        return false;

    const auto rest = text.substr (at, 32);
    return rest[0] == '#' ? ! isSpreadsheetError (rest.substr (0, rest.find ('\n'))) : rest.starts_with ("//");
}

/** A semicolon before nothing but numbers is an empty first cell. */
bool isCommentLine (std::string_view line)
{
    const auto text = trimmed (line);
    return ! text.empty()
           && (text[0] == '*' || text[0] == '%' || text[0] == '!'
               || (text[0] == ';'
                   && std::any_of (text.begin(), text.end(),
                                   [] (char c) { return isLetter (c) && (c | 0x20) != 'e'; })));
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

bool TextLines::nextOfAnyKind()
{
    if (rest.empty())
        return false;

    std::size_t end = 0;

    while (end < rest.size() && rest[end] != '\n'
           && ! ((rest[end] == '#' || rest[end] == '/') && startsComment (rest, end)))
        end = endOfQuoted (rest, end) + 1;

    current = rest.substr (0, end);
    uncut = rest.substr (0, rest.find ('\n', end));
    current = isCommentLine (current) ? current.substr (0, 0) : current;
    rest.remove_prefix (std::min (uncut.size() + 1, rest.size()));
    lineNumber = linesPassed + 1;
    linesPassed = lineNumber + static_cast<std::size_t> (std::count (uncut.begin(), uncut.end(), '\n'));

    if (lineNumber % 4096 == 0)
        checkpoint();

    return true;
}

bool TextLines::next()
{
    while (nextOfAnyKind())
        if (! isEmpty())
            return true;

    return false;
}

// A pair of quotes alone is how CSV writes a missing value in a single column.
bool TextLines::isEmpty() const noexcept
{
    return current.find_first_not_of (" \t,;\"\xc2\xa0") == npos && current != "\"\"";
}

void TextLines::skipPast (const char* place)
{
    const auto end = std::min (rest.find ('\n', static_cast<std::size_t> (place - rest.data())), rest.size() - 1) + 1;
    linesPassed += static_cast<std::size_t> (std::count (rest.data(), rest.data() + end, '\n'));
    rest.remove_prefix (end);
}

void Dialect::splitRaw (std::string_view line, std::vector<std::string_view>& fields, std::size_t most) const
{
    fields.clear();

    for (std::size_t first = 0, at = 0; at <= line.size() && fields.size() < most; ++at)
    {
        if (at < line.size() && line[at] != separator && (separator != ' ' || line[at] != '\t'))
        {
            if (line[at] == '"' && trimmed (line.substr (first, at - first)).empty())
                at = endOfQuoted (line, at);

            continue;
        }

        if (const auto field = line.substr (first, at - first); separator != ' ' || ! bare (field).empty())
            fields.push_back (field);

        first = at + 1;
    }
}

std::size_t Dialect::split (std::string_view line, std::vector<std::string_view>& cells, std::size_t most) const
{
    splitRaw (line, cells, most);
    std::transform (cells.begin(), cells.end(), cells.begin(), bare);
    const auto count = cells.size();

    while (! cells.empty() && cells.back().empty())
        cells.pop_back();

    return count;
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

bool isGap (std::string_view cell)
{
    constexpr std::array words { ""sv, "na"sv, "n/a"sv, "#n/a"sv, "#nv"sv, "nan"sv, "null"sv };
    return cell.size() <= 4 && std::find (words.begin(), words.end(), lowerCase (cell)) != words.end();
}

bool isSummaryLabel (std::string_view cell)
{
    const auto label = lowerCase (cell.substr (0, 8));
    return label == "total" || label == "sum" || label == "mean" || label == "average";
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
