#include "Files/Text/NumberText.h"

#include "Files/Text/FindDialect.h"
#include "Files/Text/TextEncoding.h"
#include "Files/Text/TextHeader.h"
#include "Kernels/Response.h"
#include "Settings/Error.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace faltung
{
namespace
{
using Cells = std::vector<std::string_view>;
constexpr auto npos = std::string_view::npos;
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

class TableReader
{
public:
    TableReader (std::string_view decoded, const TextOptions& given, const std::string& source)
        : text (decoded), options (given), name (source), lines (text)
    {}

    NumberTable read()
    {
        if (const auto end = TextHeader::findEnd (lowerCase (text.substr (0, mostPreambleBytes))))
            lines.skipPast (text.data() + *end);

        refuseTooManyRows();
        dialect = findDialect (lines, options, name);
        findShape();
        findFirstRow();

        const auto header = TextHeader::read (table.preamble);
        table.rate = header.rate;
        hasTimeColumn = header.startsWithTime && cells.size() > 1;

        if (isList())
            readList();
        else
            readColumns();

        if (const auto rows = table.columns[0].values.size(); header.rows && *header.rows != static_cast<double> (rows))
            throw Error ("{}: its header states {} values, but it holds {}; export it again", name, *header.rows, rows);

        return std::move (table);
    }

private:
    /** At once, and not after all the passes that it takes to read them. A few of the lines may be titles. */
    void refuseTooManyRows() const
    {
        double rows = 0;

        for (auto scan = lines; options.use == TextOptions::Use::taps && text.size() > mostCells() && scan.next();)
            ++rows;

        requireWithinLimits (name, rows > static_cast<double> (mostCells()) + 1000 ? rows : 0, 1);
    }

    bool isNumber (std::string_view cell) const { return dialect.parse (cell).has_value(); }

    /** The last row with a number shows which columns hold numbers. */
    void findShape()
    {
        std::string_view shape;

        for (auto scan = lines; scan.next();)
        {
            dialect.split (scan.line(), cells, 256);
            shape = std::any_of (cells.begin(), cells.end(), [this] (auto cell) { return isNumber (cell); })
                        ? scan.line()
                        : shape;
        }

        dialect.split (shape, cells, mostCells());

        for (const auto cell : cells)
            holdsNumbers.push_back (isNumber (cell));
    }

    bool isRow() const
    {
        const auto first = std::find_if (cells.begin(), cells.end(), [] (auto cell) { return ! cell.empty(); });

        if (first != cells.end() && (isNumber (*first) || resemblesNumber (*first)))
            return true;

        // Under the header of a table whose rows start with text, what follows is rows, whatever they hold.
        if (cells.empty()
            || (dialect.separator != ' ' && names.size() > 1 && names.size() == holdsNumbers.size() && ! holdsNumbers[0]
                && ! names[0].empty()))
            return true;

        if (cells.size() != holdsNumbers.size())
            return false;

        for (std::size_t i = 0; i < cells.size(); ++i)
            if (holdsNumbers[i] && (isNumber (cells[i]) || (! holdsNumbers[0] && resemblesNumber (cells[i]))))
                return true;

        return false;
    }

    void findFirstRow()
    {
        while (lines.next())
        {
            dialect.split (lines.line(), cells, mostCells());

            if (isRow())
            {
                cells.resize (std::max<std::size_t> (cells.size(), 1));
                table.preamble = lowerCase (text.substr (
                    0, std::min (static_cast<std::size_t> (lines.line().data() - text.data()), mostPreambleBytes)));

                // Empty cells at the end of a row were dropped.
                if (dialect.separator != ' ' && names.size() == holdsNumbers.size() && names.size() > cells.size())
                    cells.resize (names.size());

                names.resize (names.size() == cells.size() ? names.size() : 0);
                return;
            }

            names = cells;
        }

        throw Error ("{}: it holds no numbers; check that it is the right file", name);
    }

    /** Whether the numbers are one run, however they are spread over the lines, or a table. */
    bool isList()
    {
        if (options.column == "all")
            return true;

        std::size_t rows = 1, oddRows = 0, widest = cells.size();
        bool lastIsShort = false, firstRises = true;
        auto previous = dialect.parse (cells[0]);
        Cells others;

        for (auto scan = lines; scan.next(); ++rows)
        {
            dialect.split (scan.line(), others, mostCells());
            oddRows += others.size() != cells.size() ? 1U : 0U;

            if (const auto first = firstRises && ! others.empty() ? dialect.parse (others[0]) : std::nullopt;
                first <= std::exchange (previous, first))
                firstRises = false;

            widest = std::max (widest, others.size());
            lastIsShort = others.size() < cells.size();
        }

        if (! options.column.empty() || hasTimeColumn || (names.size() > 1 && (dialect.separator != ' ' || rows > 1)))
            return false;

        if (rows == 1 || widest == 1)
            return options.use != TextOptions::Use::pairs || widest != 2 || dialect.separator != ' ';

        const auto wrapsWithCommas = oddRows == 0 && trimmed (lines.line()).ends_with (',');

        if ((dialect.separator != ' ' && ! wrapsWithCommas) || widest == 2
            || ! std::all_of (holdsNumbers.begin(), holdsNumbers.end(), std::identity()))
            return false;

        // sox takes any white space as a separator. One odd row among many is more likely a hole in a table.
        if (oddRows > 1 || (oddRows == 1 && (lastIsShort || rows < 4)))
            return true;

        // A first column that only rises is frequency or time, and whoever wanted taps will say so.
        firstRises = firstRises && (rows >= 8 || table.preamble.find ("freq") != npos);

        if (oddRows == 0 && options.use == TextOptions::Use::taps && ! firstRises)
            throw Error (
                "{}: line {}: rows of {} numbers may be {} channels or one list; give --column each or --column all",
                name, lines.number(), widest, widest);

        return false;
    }

    void readList()
    {
        auto& column = table.columns.emplace_back();

        // A row may have its label before it.
        std::size_t first = cells.size() > 1 && ! isNumber (cells[0]) && ! resemblesNumber (cells[0]) ? 1 : 0;

        do
        {
            dialect.split (lines.line(), cells, mostCells());
            cells.resize (std::max<std::size_t> (cells.size(), 1));

            for (auto i = std::exchange (first, 0); i < cells.size(); ++i)
                add (column, cells[i]);
        } while (lines.next());
    }

    void chooseColumns()
    {
        const auto wanted = lowerCase (trimmed (options.column));
        const auto named =
            std::find_if (names.begin(), names.end(), [&] (auto cell) { return lowerCase (cell) == wanted; });
        const auto place =
            named != names.end() ? static_cast<double> (named - names.begin() + 1) : parseNumber (wanted).value_or (0);
        takesEach = wanted.empty() || (wanted == "each" && named == names.end());

        for (std::size_t i = hasTimeColumn && takesEach ? 1 : 0; i < cells.size(); ++i)
            if (takesEach ? isNumber (cells[i]) || (i < holdsNumbers.size() && holdsNumbers[i])
                          : place == static_cast<double> (i + 1))
                table.columns.push_back ({ i < names.size() ? std::string (names[i]) : std::string(), i + 1 });
            else if (takesEach)
                textColumns.push_back (i + 1);

        if (table.columns.empty() && takesEach)
            add (table.columns.emplace_back(), cells.front());

        if (table.columns.empty())
        {
            std::string choices;

            for (const auto cell : names)
                choices += choices.size() < 200 ? ", " + excerpt (cell) : "";

            throw Error ("{}: it has no column {}; give --column with one of 1 to {}{}", name, excerpt (options.column),
                         cells.size(), choices);
        }
    }

    void readColumns()
    {
        chooseColumns();
        const auto width = cells.size();

        do
        {
            dialect.split (lines.line(), cells, mostCells());

            if (cells.size() != width && (takesEach || cells.size() > width || dialect.separator == ' '))
                throw Error (
                    "{}: line {}: it has {} where the first row has {}; mend it, or give --column all to read one list",
                    name, lines.number(), counted (cells.size(), "value"), width);

            if (const auto label = lowerCase (cells.empty() ? "" : cells[0].substr (0, 8));
                label == "total" || label == "sum" || label == "mean" || label == "average")
                throw Error ("{}: line {}: {} is no measurement; remove the line, or put # before it", name,
                             lines.number(), excerpt (cells[0]));

            for (const auto place : textColumns)
                if (isNumber (cells[place - 1]))
                    throw Error ("{}: line {}: column {} has a number among its text; mend it, or give --column", name,
                                 lines.number(), place);

            for (auto& column : table.columns)
                add (column, column.place <= cells.size() ? cells[column.place - 1] : std::string_view());
        } while (lines.next());
    }

    void add (NumberColumn& column, std::string_view cell)
    {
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
        if (cell.empty())
            throw Error ("{}: line {}: a value is missing; fill it in, or remove the row", name, lines.number());

        if (isInfinite)
            throw Error ("{}: line {}: {} is not a finite number; mend it", name, lines.number(), excerpt (cell));

        const auto hasMarks = cell.find_first_of (",.") != npos && cell.find_first_not_of ("+-0123456789,.") == npos;
        throw Error ("{}: line {}: {} is not a number; {}", name, lines.number(), excerpt (cell),
                     hasMarks ? "mend it, or give --decimal-comma or --decimal-point"
                              : "mend it, or put # before a line that is no data");
    }

    std::size_t mostCells() const
    {
        return options.use == TextOptions::Use::taps ? (std::size_t { 1 } << 24) + 2 : SIZE_MAX;
    }

    std::string_view text;
    const TextOptions& options;
    const std::string& name;

    TextLines lines;
    Dialect dialect;
    Cells cells, names;
    std::vector<bool> holdsNumbers;
    std::vector<std::size_t> textColumns;
    bool hasTimeColumn = false, takesEach = true;
    std::string buffer;
    NumberTable table;
};
} // namespace

NumberTable parseNumberText (std::string bytes, const TextOptions& options, const std::string& name)
{
    const auto text = decodeText (std::move (bytes));

    if (! text)
        throw Error ("{}: it is not text{}", name,
                     options.use == TextOptions::Use::taps
                         ? " and not audio of a known kind; raw numbers need the extension .f32, .f64 or .dbl"
                         : "; save it as plain text or CSV");

    return TableReader (*text, options, name).read();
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

    throw Error ("{}: it has {} columns of numbers; give --column with one of {}, or --column all to read one list",
                 name, table.columns.size(), choices);
}
} // namespace faltung
