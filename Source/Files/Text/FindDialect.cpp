#include "Files/Text/FindDialect.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/Text/NumberText.h"
#include "Settings/Quantity.h"

#include <algorithm>

namespace faltung
{
namespace
{
using Decimal = Dialect::Decimal;
constexpr std::size_t enoughCells = 4096;

bool isNumbersOnly (std::string_view line)
{
    const auto letter = line.find_first_of ("eEdD"), digit = line.find_first_of ("0123456789");
    return line.find_first_not_of ("0123456789+-.,;eEdD\t \"'") == npos && digit < letter;
}

bool separates (std::string_view line, char separator)
{
    std::vector<std::string_view> cells;
    return Dialect { separator }.split (trimmed (line), cells, 2) > 1;
}

/** The evidence that commas separate numbers, and the evidence that they are decimal marks. */
struct CommaEvidence
{
    bool canSeparate = true, canBeDecimal = true, canGroup = true;
    bool allHaveExponents = true, allStartWithZero = true, allGroupWithPoints = true;
    std::size_t width = 0, rows = 0, firstLine = 0;
    std::string_view firstCell;

    void weighCell (std::string_view cell, std::size_t line)
    {
        const auto comma = cell.find (',');
        const auto isNumber = Dialect { ' ', Decimal::comma }.parse (cell).has_value();

        if (comma == npos)
        {
            canBeDecimal = canBeDecimal && (cell.find ('.') == npos || ! parseNumber (cell));
            return;
        }

        firstCell = firstLine == 0 ? cell : firstCell;
        firstLine = firstLine == 0 ? line : firstLine;
        canBeDecimal = canBeDecimal && isNumber && comma + 1 < cell.size() && cell.find ('.') == npos;
        canGroup = canGroup && isGrouped (cell, ',');
        allHaveExponents = allHaveExponents && cell.find_first_of ("eE") != npos && comma <= 2;
        allGroupWithPoints = allGroupWithPoints && isNumber && isGrouped (cell.substr (0, comma), '.');
        allStartWithZero = allStartWithZero && cell.starts_with ("0,");
    }

    /** Columns are equally many, and nobody writes a whole number as 05 or -0. */
    void weighRow (const std::vector<std::string_view>& cells)
    {
        width = rows++ == 0 ? cells.size() : width;
        canSeparate = canSeparate && cells.size() == width;

        for (const auto cell : cells)
            canSeparate = canSeparate && parseNumber (cell) && cell != "-0"
                          && ! (cell.size() > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9');
    }
};

class DialectFinder
{
public:
    DialectFinder (TextLines text, const TextOptions& given, const std::string& source)
        : start (text), options (given), name (source)
    {
        // Titles must not have a say. Where every line has some text, most lines or the last stand for all.
        for (auto lines = start; lines.next() && ! hasNumberLines;)
        {
            hasNumberLines = isNumbersOnly (lines.line());
            header = hasNumberLines ? last : (header.empty() ? lines.line() : header);
            last = lines.line();
        }
    }

    Dialect find() const
    {
        const auto declared = options.decimalComma ? Decimal::declaredComma : Decimal::declaredPoint;
        const auto isDeclared = options.decimalComma || options.decimalPoint;

        for (const char separator : { ';', '\t' })
            if (isSeparator (separator))
                return { separator, isDeclared ? declared : decimalWithin (separator) };

        if (! isSeparator (','))
            return { ' ', isDeclared ? declared : decimalWithin (' ') };

        if (last.find ('"') != npos)
            return { ',', isDeclared ? declared : decimalWithin (',') };

        if (isDeclared)
            return { options.decimalComma ? ' ' : ',', declared };

        return readBareCommas();
    }

private:
    bool isSeparator (char separator) const
    {
        std::size_t all = 0, separated = 0;

        for (auto lines = start; lines.next() && ! (hasNumberLines && separated > 0); ++all)
            if (lines.line().find (separator) != npos && (! hasNumberLines || isNumbersOnly (lines.line()))
                && separates (lines.line(), separator))
                ++separated;

        return hasNumberLines ? separated > 0 : 2 * separated > all || separates (last, separator);
    }

    CommaEvidence weigh (char separator) const
    {
        CommaEvidence evidence;
        std::vector<std::string_view> cells;

        for (auto lines = start; lines.next();)
        {
            if (hasNumberLines && ! isNumbersOnly (lines.line()))
                continue;

            Dialect { separator }.split (lines.line(), cells, enoughCells);

            for (const auto cell : cells)
                if (isNumbersOnly (cell))
                    evidence.weighCell (cell, lines.number());

            Dialect { ',' }.split (lines.line(), cells, enoughCells);
            evidence.weighRow (cells);
        }

        return evidence;
    }

    [[noreturn]] void ask (const CommaEvidence& evidence, const char* otherReading) const
    {
        throw Error ("{}: line {}: {} may have a decimal comma or {}; give `decimal-comma` or `decimal-point`", name,
                     evidence.firstLine, excerpt (evidence.firstCell), otherReading);
    }

    Decimal decimalWithin (char separator) const
    {
        if (! start.contains (','))
            return Decimal::point;

        const auto evidence = weigh (separator);

        // Semicolons between cells are the mark of the countries that write decimal commas.
        if (evidence.firstLine != 0 && evidence.canGroup && separator != ';')
            ask (evidence, "one that sets off thousands");

        return evidence.firstLine != 0 && (evidence.canBeDecimal || separator == ';') ? Decimal::comma : Decimal::point;
    }

    Dialect readBareCommas() const
    {
        const auto evidence = weigh (' ');
        std::vector<std::string_view> names;
        Dialect { ',' }.split (header, names, enoughCells);

        if (hasNumberLines && evidence.firstLine != 0 && evidence.allGroupWithPoints && names.size() != evidence.width)
            ask (evidence, "be two numbers");

        if (! hasNumberLines || ! evidence.canBeDecimal || evidence.firstLine == 0)
            return { ',', Decimal::point };

        if (! evidence.canSeparate || evidence.allHaveExponents)
            return { ' ', decimalWithin (' ') };

        if (names.size() == evidence.width
            || (! options.column.empty() && lowerCase (trimmed (header)) != lowerCase (options.column)))
            return { ',', Decimal::point };

        if (evidence.allStartWithZero && evidence.rows >= 8)
            return { ' ', Decimal::comma };

        ask (evidence, "be two numbers");
    }

    TextLines start;
    const TextOptions& options;
    const std::string& name;
    bool hasNumberLines = false;
    std::string_view header, last;
};
} // namespace

Dialect findDialect (TextLines lines, const TextOptions& options, const std::string& name)
{
    if (options.decimalComma && options.decimalPoint)
        throw UsageError ("`decimal-comma` and `decimal-point` contradict each other: give one of them");

    return DialectFinder (lines, options, name).find();
}
} // namespace faltung
