#include "Files/Text/NumberText.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/Text/EmptyRows.h"
#include "Files/Text/FindDialect.h"
#include "Files/Text/LabeledList.h"
#include "Files/Text/TextEncoding.h"
#include "Files/Text/TextHeader.h"
#include "Files/Text/TextRows.h"
#include "Kernels/ImpulseResponse.h"
#include "Settings/Slips.h"

#include <algorithm>
#include <charconv>
#include <limits>
#include <utility>

namespace faltung
{
namespace
{
constexpr std::size_t mostPreambleBytes = 1 << 16;

std::optional<Integer> exactValue (std::string_view text, double value)
{
    if (const auto point = text.find ('.'); point != npos && text.find_first_not_of ('0', point + 1) == npos)
        text = text.substr (0, point);

    text.remove_prefix (text.starts_with ('-') || text.starts_with ('+') ? 1 : 0);
    std::uint64_t magnitude = 0;

    if (const auto [end, problem] = std::from_chars (text.data(), text.data() + text.size(), magnitude);
        problem == std::errc() && end == text.data() + text.size())
        return Integer { magnitude, value < 0 };

    if (value == std::floor (value) && std::abs (value) < 1e15 && text.size() <= 24)
        return Integer { static_cast<std::uint64_t> (std::abs (value)), value < 0 };

    return std::nullopt;
}

std::size_t mostCellsFor (const TextOptions& options)
{
    return options.use == TextOptions::Use::taps ? (std::size_t { 1 } << 24) + 2 : SIZE_MAX;
}

TextLines linesOfNumbers (std::string_view text, const TextOptions& options, const std::string& name)
{
    TextLines lines (text);

    if (const auto end = TextHeader::findEnd (lowerCase (text.substr (0, mostPreambleBytes))))
        lines.skipPast (text.data() + *end);

    // At once, and not after all the passes that it takes to read them. A few of the lines may be titles.
    double rows = 0;

    for (auto scan = lines; text.size() > mostCellsFor (options) && scan.next();)
        ++rows;

    requireWithinLimits (name, rows > static_cast<double> (mostCellsFor (options)) + 1000 ? rows : 0, 1);
    return lines;
}

class TableReader
{
public:
    TableReader (std::string_view text, const TextLines& lines, const TextOptions& given, const std::string& source)
        : options (given), name (source), dialect (findDialect (lines, options, name)),
          rows (lines, dialect, mostCellsFor (options), name, table.warnings), width (rows.cells().size())
    {
        const auto before = static_cast<std::size_t> (rows.lines().whole().data() - text.data());
        table.preamble = lowerCase (text.substr (0, std::min (before, mostPreambleBytes)));
        table.header = TextHeader::read (table.preamble);
        hasTimeColumn = table.header.startsWithTime && width > 1;
    }

    NumberTable read()
    {
        if (isList())
            readList();
        else
            readColumns();

        settleEmptyRows();

        if (const auto count = table.columns[0].values.size();
            table.header.rows && *table.header.rows != static_cast<double> (count))
            throw Error ("{}: its header states {} values, but it holds {}; export it again", name, *table.header.rows,
                         count);

        return std::move (table);
    }

private:
    bool isNumber (std::string_view cell) const { return dialect.parse (cell).has_value(); }
    std::size_t line() const { return rows.lines().number(); }

    /** Whether the numbers are one run, however they are spread over the lines, or a table. */
    bool isList() const
    {
        if (options.column == "all")
            return true;

        std::size_t count = 1, oddRows = 0, widest = width;
        bool lastIsShort = false, firstRises = true;
        auto previous = dialect.parse (rows.cells()[0]);

        for (auto scan = rows; scan.next(); ++count)
        {
            const auto& cells = scan.cells();
            oddRows += cells.size() != width ? 1U : 0U;

            if (const auto first = firstRises ? dialect.parse (cells[0]) : std::nullopt;
                first <= std::exchange (previous, first))
                firstRises = false;

            widest = std::max (widest, cells.size());
            lastIsShort = cells.size() < width;
        }

        if (! options.column.empty() || hasTimeColumn
            || (rows.names().size() > 1 && (dialect.separator != ' ' || count > 1)))
            return false;

        if (count == 1 || widest == 1)
            return options.use != TextOptions::Use::pairs || widest != 2 || dialect.separator != ' ';

        const auto wrapsWithCommas = oddRows == 0 && trimmed (rows.lines().line()).ends_with (',');

        if ((dialect.separator != ' ' && ! wrapsWithCommas) || widest == 2 || ! rows.holdsOnlyNumbers())
            return false;

        // sox takes any white space as a separator. One odd row among many is more likely a hole in a table.
        if (oddRows > 1 || (oddRows == 1 && (lastIsShort || count < 4)))
            return true;

        // A first column that only rises is frequency or time, and whoever wanted taps will say so.
        firstRises = firstRises && (count >= 8 || table.preamble.find ("freq") != npos);

        if (oddRows == 0 && options.use == TextOptions::Use::taps && ! firstRises)
            throw Error (
                "{}: line {}: rows of {} numbers may be {} channels or one list; give `column` each or `column` all",
                name, line(), widest, widest);

        return false;
    }

    void requireNoWord (std::string_view cell, const char* wayOut) const
    {
        if (options.use == TextOptions::Use::taps && options.column.empty() && ! cell.empty())
            throw Error ("{}: line {}: it has words such as {} among its numbers; if it holds taps, give `column` {}",
                         name, line(), excerpt (cell), wayOut);
    }

    void readList()
    {
        auto& column = table.columns.emplace_back();
        const auto label = rows.cells()[0];
        std::size_t first = width > 1 && ! isNumber (label) && ! resemblesNumber (label) ? 1 : 0;

        if (first == 1)
            requireNoWord (label, "all");

        for (auto isFirst = true; isFirst || rows.next(); isFirst = false)
        {
            // Between lines of several values, an empty one is layout.
            if (! isFirst && width == 1)
                emptyRows.note (rows, column.values.size());

            for (auto i = std::exchange (first, 0); i < rows.cells().size(); ++i)
                add (column, rows.cells()[i]);
        }
    }

    /** The column with that name, counted from 1, or 0 if no header has it. */
    std::size_t placeOfName (const std::string& wanted) const
    {
        const auto placeIn = [&] (const Cells& header)
        {
            const auto found =
                std::find_if (header.begin(), header.end(), [&] (auto cell) { return lowerCase (cell) == wanted; });
            return found == header.end() ? 0 : static_cast<std::size_t> (found - header.begin()) + 1;
        };

        const Cells* misfit = nullptr;

        for (auto header = rows.headers().rbegin(); header != rows.headers().rend() && ! wanted.empty(); ++header)
        {
            if (placeIn (*header) > 0 && header->size() == width)
                return placeIn (*header);

            misfit = misfit == nullptr && placeIn (*header) > 0 ? &*header : misfit;
        }

        if (misfit != nullptr && ! parseNumber (wanted) && wanted != "each")
            throw Error ("{}: its header has {} for {}, so it does not tell which is {}; give `column` with a number",
                         name, counted (misfit->size(), "name"), counted (width, "field"), excerpt (options.column));

        return 0;
    }

    void chooseColumns()
    {
        const auto wanted = lowerCase (trimmed (options.column));
        const auto named = placeOfName (wanted);
        const auto place = named > 0 ? static_cast<double> (named) : parseNumber (wanted).value_or (0);
        const auto& names = rows.names();
        takesEach = wanted.empty() || (wanted == "each" && named == 0);

        for (std::size_t i = hasTimeColumn && takesEach ? 1 : 0; i < width; ++i)
            if (takesEach ? isNumber (rows.cells()[i]) || rows.holdsNumbers (i) : place == static_cast<double> (i + 1))
                table.columns.push_back ({ i < names.size() ? std::string (names[i]) : std::string(), i + 1 });
            else if (takesEach)
                textColumns.push_back (i + 1);

        if (table.columns.empty() && takesEach)
            refuse (rows.cells().front(), false);

        if (table.columns.empty())
        {
            std::string choices;

            for (const auto cell : names)
                choices += choices.size() < 200 ? ", " + excerpt (cell) : "";

            throw Error ("{}: it has no column {}; give `column` with one of 1 to {}{}", name, excerpt (options.column),
                         width, choices);
        }
    }

    void readColumns()
    {
        chooseColumns();
        readRow (rows.cells());

        while (rows.next())
        {
            emptyRows.note (rows, table.columns[0].values.size());
            readRow (rows.cells());
        }
    }

    void readRow (const Cells& cells)
    {
        const auto cellAt = [&] (std::size_t place) { return place <= cells.size() ? cells[place - 1] : ""; };

        if (cells.size() > width || (cells.size() < width && dialect.separator == ' '))
            throw Error (
                "{}: line {}: it has {} where the first row has {}; fix it, or give `column` all to read one list",
                name, line(), counted (cells.size(), "value"), width);

        if (isSummaryLabel (cells[0]))
            throw Error ("{}: line {}: {} is no measurement; remove the line, or put # before it", name, line(),
                         excerpt (cells[0]));

        for (const auto place : textColumns)
        {
            if (isNumber (cellAt (place)))
                throw Error ("{}: line {}: column {} has a number among its text; fix it, or give `column`", name,
                             line(), place);

            requireNoWord (cellAt (place), "with their name or number");
        }

        for (auto& column : table.columns)
            add (column, cellAt (column.place));

        if (! takesEach && table.columns[0].place > 1 && options.use == TextOptions::Use::taps)
            table.axis.push_back (dialect.parse (cells[0]).value_or (NAN));
    }

    void settleEmptyRows()
    {
        const auto gaps = emptyRows.gaps();

        if (gaps.empty())
            return;

        if (options.gaps != TextOptions::Gaps::keep)
        {
            table.warnings.add ("{}: line {}{}: an empty row was passed over, so the values after it move up; {}", name,
                                gaps[0].line, gaps.size() > 1 ? fmt::format (" and {} more", gaps.size() - 1) : "",
                                options.gaps == TextOptions::Gaps::fail ? "fill it in, or remove it"
                                                                        : "`gaps` renormalize keeps its place");
            return;
        }

        for (auto& column : table.columns)
        {
            std::vector<double> spread;
            auto gap = gaps.begin();

            for (std::size_t row = 0; row < column.values.size(); ++row)
            {
                if (gap != gaps.end() && gap->row == row)
                    spread.insert (spread.end(), gap++->count, std::numeric_limits<double>::quiet_NaN());

                spread.push_back (column.values[row]);
            }

            column.values = std::move (spread);
            column.integers.clear();
        }
    }

    void add (NumberColumn& column, std::string_view cell)
    {
        if (options.gaps == TextOptions::Gaps::keep && isGap (cell))
        {
            column.values.push_back (std::numeric_limits<double>::quiet_NaN());
            column.integers.clear();
            return;
        }

        const auto plain = dialect.plainForm (cell, buffer);
        const auto value = parseNumber (plain);

        if (! value || ! std::isfinite (*value))
            refuse (cell, value.has_value());

        if (options.use == TextOptions::Use::numbers)
        {
            const auto exact =
                column.integers.size() == column.values.size() ? exactValue (plain, *value) : std::nullopt;
            column.isWrittenWhole = column.isWrittenWhole && plain.find_first_not_of ("+-0123456789") == npos;

            if (exact)
                column.integers.push_back (*exact);
            else
                column.integers.clear();
        }
        else if (options.use == TextOptions::Use::taps && column.values.size() % 4096 == 0)
        {
            requireWithinLimits (name, static_cast<double> (column.values.size() + 1),
                                 static_cast<double> (table.columns.size()));
        }

        column.values.push_back (*value);
    }

    [[noreturn]] void refuse (std::string_view cell, bool isInfinite) const
    {
        if (isGap (cell))
            throw Error ("{}: line {}: a value is missing; fill it in, or {}", name, line(),
                         options.gaps == TextOptions::Gaps::fail
                             ? "remove the row"
                             : "smooth over it with `gaussian` and `gaps` renormalize");

        if (isInfinite)
            throw Error ("{}: line {}: {} is not a finite number; fix it", name, line(), excerpt (cell));

        const auto hasMarks = cell.find_first_of (",.") != npos && cell.find_first_not_of ("+-0123456789,.") == npos;
        throw Error ("{}: line {}: {} is not a number; {}", name, line(), excerpt (cell),
                     hasMarks ? "fix it, or give `decimal-comma` or `decimal-point`"
                              : "fix it, or put # before a line that is no data");
    }

    const TextOptions& options;
    const std::string& name;
    NumberTable table;

    Dialect dialect;
    TextRows rows;
    std::size_t width;
    EmptyRows emptyRows;
    std::vector<std::size_t> textColumns;
    bool hasTimeColumn = false, takesEach = true;
    std::string buffer;
};
} // namespace

NumberTable parseNumberText (std::string bytes, const TextOptions& options, const std::string& name)
{
    const auto text = decodeText (std::move (bytes));

    if (! text && options.use == TextOptions::Use::taps)
        throw Error ("{}: it is not text and not audio of a known kind", name).withFixes ({ rawFormatFix() });

    if (! text)
        throw Error ("{}: it is not text; save it as plain text or CSV", name);

    if (const auto list = findLabeledList (*text, options, name))
        return TableReader (*list, TextLines (*list), { options.use }, name).read();

    return TableReader (*text, linesOfNumbers (*text, options, name), options, name).read();
}

NumberColumn onlyColumn (NumberTable table, const std::string& name)
{
    if (table.columns.size() == 1)
        return std::move (table.columns.front());

    std::string choices;

    for (const auto& column : table.columns)
        choices += choices.size() < 200
                       ? (choices.empty() ? "" : ", ")
                             + (column.name.empty() ? std::to_string (column.place) : excerpt (column.name))
                       : "";

    throw Error ("{}: it has {} columns of numbers; give `column` with one of {}, or `column` all to read one list",
                 name, table.columns.size(), choices);
}
} // namespace faltung
