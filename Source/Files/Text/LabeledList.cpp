#include "Files/Text/LabeledList.h"

#include "Base/Checkpoint.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace faltung
{
namespace
{
constexpr std::string_view marks = "=:,;[]{}()", spaces = " \t\n";

/** Splits a text into words and marks, and passes over comments and continuation signs. */
class Tokens
{
public:
    explicit Tokens (std::string_view text) : rest (text) { advance(); }

    void advance()
    {
        startsLine = token.data() == nullptr;

        while (const auto skipped = lengthOfFiller())
        {
            startsLine = startsLine || rest.substr (0, skipped).find ('\n') != npos;
            rest.remove_prefix (std::min (skipped, rest.size()));
        }

        token = rest.substr (0, std::max<std::size_t> (1, rest.find_first_of ("=:,;[]{}() \t\n/#%")));
        rest.remove_prefix (token.size());
    }

    bool isEnd() const { return token.empty(); }
    bool isOneOf (std::string_view set) const { return token.size() == 1 && set.find (token[0]) != npos; }

    /** The token without C's suffix, if it is a finite number. Else empty. */
    std::string_view number() const
    {
        const auto digits = token.substr (0, token.find_last_not_of ("fFL") + 1);
        return std::isfinite (parseNumber (digits).value_or (NAN)) ? digits : "";
    }

    std::string_view token;
    bool startsLine = false;

private:
    std::size_t lengthOfFiller() const
    {
        if (rest.starts_with ("/*"))
            return std::min (rest.find ("*/"), rest.size()) + 2;

        const auto isComment = rest.starts_with ("//") || rest.starts_with ('#') || rest.starts_with ('%')
                               || (startsLine && (rest.starts_with ('*') || rest.starts_with (';')));

        if (isComment)
            return std::min (rest.find ('\n'), rest.size());

        return rest.starts_with ("...\n") || rest.starts_with ("... ")
                   ? 3
                   : (! rest.empty() && (spaces.find (rest[0]) != npos || rest[0] == '\\') ? 1 : 0);
    }

    std::string_view rest;
};

/** The numbers that follow one another, with only commas, semicolons or white space between them. */
struct Run
{
    std::string label, lines;
    std::size_t count = 0;
    bool hasCommas = false, hasBareSpaces = false, hasBareLineEnds = false, hasSemicolons = false, endsInComma = false;

    /** Reads from a number on. A semicolon ends a run that is not in brackets. */
    void read (Tokens& tokens, bool isInBrackets)
    {
        for (auto isSeparated = true;; tokens.advance())
        {
            if (const auto number = tokens.number(); ! number.empty())
            {
                (tokens.startsLine ? hasBareLineEnds : hasBareSpaces) |= ! isSeparated;
                hasCommas = hasCommas || endsInComma;
                isSeparated = endsInComma = false;
                lines.append (number) += '\n';

                if (++count % 4096 == 0)
                    checkpoint();
            }
            else if (! isSeparated && tokens.isOneOf (isInBrackets ? ",;" : ","))
            {
                isSeparated = true;
                (tokens.token == "," ? endsInComma : hasSemicolons) = true;
            }
            else
            {
                return;
            }
        }
    }

    /** Two kinds of separator make a matrix, or decimal commas. */
    bool isFlat() const { return int { hasCommas } + int { hasBareSpaces } + int { hasSemicolons } <= 1; }
};

/** Sorts all numbers into lists and labeled values. */
class ListScanner
{
public:
    /** Returns false at the first number that is neither. */
    bool scan (std::string_view text)
    {
        std::string_view before;

        for (Tokens tokens (text); ! tokens.isEnd();)
        {
            if (! tokens.number().empty())
            {
                if (! readRun (tokens, std::exchange (before, "")))
                    return false;

                continue;
            }

            if (tokens.isOneOf ("=:"))
                label = std::exchange (word, "");
            else if (! tokens.isOneOf (marks))
                word = tokens.token.substr (tokens.token.starts_with ('"') ? 1 : 0,
                                            tokens.token.size()
                                                - (tokens.token.ends_with ('"') && tokens.token.size() > 1 ? 2 : 0));

            before = tokens.token;
            tokens.advance();
        }

        return true;
    }

    std::vector<Run> lists, values;
    bool isCutShort = false; ///< The text ends within a list.

private:
    bool readRun (Tokens& tokens, std::string_view before)
    {
        const auto isInBrackets = before == "[" || before == "{" || before == "(";

        if (! isInBrackets && before != "=" && before != ":")
            return false;

        Run run { lowerCase (label) };
        run.read (tokens, isInBrackets);

        const auto isClosed =
            isInBrackets ? tokens.isOneOf ("]})")
                         : tokens.token == ";"
                               || (tokens.isEnd() && ! run.hasBareSpaces && ! run.hasBareLineEnds && ! run.endsInComma);

        isCutShort = isInBrackets && tokens.isEnd();

        if (run.count == 1 && isInBrackets)
            word += trimmed (run.lines); // It is an index or a size, as in h[0].
        else if (run.count > 1 && ! (isClosed && run.isFlat()))
            return false;
        else
            (run.count > 1 ? lists : values).push_back (std::move (run));

        return true;
    }

    std::string word, label;
};

/** Whether the labels are one name with the numbers from 0 or 1 up. */
bool countUp (std::span<const Run> values)
{
    const auto& first = values.front().label;
    const auto stem = first.substr (0, first.find_last_not_of ("0123456789") + 1);
    auto index = parseNumber (first.substr (stem.size())).value_or (-1);

    return (index == 0 || index == 1)
           && std::all_of (values.begin(), values.end(),
                           [&] (const Run& value) {
                               return value.label.starts_with (stem)
                                      && parseNumber (value.label.substr (stem.size())) == index++;
                           });
}

std::optional<std::string> listOfValues (std::span<const Run> values)
{
    // Settings such as the rate may come first.
    const auto first =
        std::find_if (values.begin(), values.end(),
                      [] (const Run& value) { return value.label.find_first_of ("0123456789") != npos; });
    std::string lines;

    if (values.end() - first < 2 || ! countUp ({ first, values.end() }))
        return std::nullopt;

    for (const auto& value : std::span (first, values.end()))
        lines += value.lines;

    return lines;
}

std::optional<std::string> chooseList (std::vector<Run> lists, const std::string& column, const std::string& name)
{
    std::string choices;

    for (std::size_t i = 0; i < lists.size(); ++i)
    {
        if (column == std::to_string (i + 1)
            || (column.empty() || column == "all" ? lists.size() == 1 : column == lists[i].label))
            return std::move (lists[i].lines);

        choices += choices.size() < 200 && ! lists[i].label.empty() ? ", " + excerpt (lists[i].label) : "";
    }

    throw Error ("{}: it holds {} of numbers; give `column` with one of 1 to {}{}", name,
                 counted (lists.size(), "list"), lists.size(), choices);
}
} // namespace

std::optional<std::string> findLabeledList (std::string_view text, const TextOptions& options, const std::string& name)
{
    const auto column = lowerCase (trimmed (options.column));
    ListScanner scanner;

    const auto isLabeled = ! options.decimalComma && scanner.scan (text);

    for (const auto& value : scanner.values)
        if (value.label.ends_with ("radix") && parseNumber (trimmed (value.lines)) != 10.0)
            throw Error ("{}: its numbers are in base {}; export them as decimal numbers", name, trimmed (value.lines));

    if (scanner.isCutShort)
        throw Error ("{}: its list has no closing bracket, so it may be cut short; export it again", name);

    if (! isLabeled)
        return std::nullopt;

    if (scanner.lists.empty())
        return column.empty() || column == "all" ? listOfValues (scanner.values) : std::nullopt;

    return chooseList (std::move (scanner.lists), column, name);
}
} // namespace faltung
