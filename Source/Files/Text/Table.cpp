#include "Files/Text/Table.h"

#include "Files/Text/FindDialect.h"
#include "Files/Text/TextEncoding.h"
#include "Files/Text/Times.h"

#include <limits>

namespace faltung
{
namespace
{
constexpr std::size_t mostCells = std::size_t { 1 } << 27;

std::string decoded (const std::string& bytes, const std::string& name)
{
    if (auto text = decodeText (bytes))
        return std::move (*text);

    throw Error ("{}: it is not text; save it as CSV, or if it is audio, smooth it with faltung apply", name);
}

/** Whether the cell is a number once a decimal mark is declared, as 1.200 and 1,200.5 are. */
bool isInOtherDialect (std::string_view cell)
{
    return Dialect { .decimal = Dialect::Decimal::declaredComma }.parse (cell)
           || Dialect { .decimal = Dialect::Decimal::declaredPoint }.parse (cell);
}
} // namespace

Table::Table (std::string contents, const TextOptions& options, std::string source, Warnings& warnings)
    : name (std::move (source)), bytes (std::move (contents)), text (decoded (bytes, name)),
      dialect (findDialect (TextLines (text), options, name))
{
    TextRows reader (TextLines (text), dialect, SIZE_MAX, name, warnings);
    width = reader.cells().size();

    if (! reader.names().empty())
        headers.push_back (reader.names());

    std::copy_if (reader.headers().rbegin(), reader.headers().rend(), std::back_inserter (headers),
                  [this] (const Cells& header) { return header.size() == width; });

    for (auto isFirst = true; isFirst || reader.next(); isFirst = false)
    {
        const auto& row = reader.cells();
        const auto& line = reader.lines();

        if (row.size() > width || (row.size() < width && dialect.separator == ' '))
            throw Error ("{}: line {}: it has {} where the first row has {}; fix it", name, line.number(),
                         counted (row.size(), "value"), width);

        if (isSummaryLabel (row[0]))
            throw Error ("{}: line {}: {} is no measurement; remove the line, or put # before it", name, line.number(),
                         excerpt (row[0]));

        if (cells.size() + width > mostCells)
            throw Error ("{}: it is past the limit of 2^27 cells; split it", name);

        if (! isFirst)
            spacing.note (reader, lines.size());

        cells.insert (cells.end(), row.begin(), row.end());
        cells.resize (cells.size() + width - row.size());

        // What looks like a comment may have been read as cells.
        Cells before;
        const auto isWhole =
            line.line().size() < line.whole().size() && dialect.split (line.line(), before) < row.size();
        lines.push_back ({ isWhole ? line.whole() : line.line(), line.whole(), line.number() });
    }

    settleDecimalMark();

    if (const auto& first = lines.front(); first.content.size() < first.whole.size() && dialect.separator != ' '
                                           && ! reader.headers().empty() && reader.headers().back().size() > width
                                           && first.content.ends_with (dialect.separator))
        throw Error (
            "{}: line {}: a cell begins with # or //, which hides the rest of the row as a comment; put it in quotes",
            name, first.number);
}

// Semicolons come from where the comma is decimal, and the point sets off thousands.
void Table::settleDecimalMark()
{
    writesComma = dialect.decimal == Dialect::Decimal::comma || dialect.decimal == Dialect::Decimal::declaredComma;

    if (dialect.decimal != Dialect::Decimal::point || dialect.separator != ';')
        return;

    const auto hasPoint = [this] (std::string_view each) { return each.find ('.') != npos && dialect.parse (each); };
    const auto pointed = std::find_if (cells.begin(), cells.end(), hasPoint);
    writesComma = pointed == cells.end();

    if (! writesComma
        && std::all_of (pointed, cells.end(),
                        [&] (std::string_view each) { return ! hasPoint (each) || isGrouped (each, '.'); }))
        throw Error ("{}: line {}: {} may have a decimal point or one that sets off thousands; give `decimal-point` or "
                     "`decimal-comma`",
                     name, lines[static_cast<std::size_t> (pointed - cells.begin()) / width].number,
                     excerpt (*pointed));
}

std::string Table::nameOf (std::size_t column) const
{
    return headers.empty() || headers.front()[column].empty() ? fmt::format ("column {}", column + 1)
                                                              : std::string (headers.front()[column]);
}

std::size_t Table::find (const std::string& wanted, std::string_view flag) const
{
    const auto key = lowerCase (trimmed (asUtf8 (wanted)));

    for (const auto& header : headers)
        for (std::size_t column = 0; column < width; ++column)
            if (lowerCase (header[column]) == key)
                return column;

    if (const auto place = parseNumber (key).value_or (0);
        place >= 1 && place <= static_cast<double> (width) && place == std::floor (place))
        return static_cast<std::size_t> (place) - 1;

    std::string choices;

    for (std::size_t column = 0; column < width && ! headers.empty() && choices.size() < 200; ++column)
        choices += ", " + excerpt (headers.front()[column]);

    throw Error ("{}: it has no column {}; give `{}` with one of 1 to {}{}", name, excerpt (wanted), flag, width,
                 choices);
}

bool Table::mostly (std::size_t column, const std::function<bool (std::string_view)>& holds) const
{
    constexpr std::size_t enough = 1000;
    std::size_t filled = 0, held = 0;

    for (std::size_t row = 0; row < rows() && filled < enough; ++row)
    {
        if (const auto each = cell (row, column); ! isGap (each))
        {
            ++filled;
            held += holds (each) ? 1U : 0U;
        }
    }

    return held > 0 && 2 * held >= filled;
}

bool Table::holdsNumbers (std::size_t column) const
{
    return mostly (column, [this] (std::string_view each) { return dialect.parse (each) || isInOtherDialect (each); });
}

bool Table::holdsDates (std::size_t column) const
{
    return mostly (column, [] (std::string_view each) { return parseDate (each).has_value(); });
}

bool Table::holdsAmounts (std::size_t column) const
{
    constexpr std::string_view signs = "% $€£¥\xc2\xa0";

    return mostly (column,
                   [&] (std::string_view each)
                   {
                       each.remove_prefix (std::min (each.find_first_not_of (signs), each.size()));
                       return dialect.parse (each.substr (0, each.find_last_not_of (signs) + 1)).has_value();
                   });
}

std::vector<double> Table::numbers (std::size_t column, bool allowsGaps) const
{
    std::vector<double> values (rows(), std::numeric_limits<double>::quiet_NaN());

    for (std::size_t row = 0; row < rows(); ++row)
    {
        const auto each = cell (row, column);

        if (isGap (each) && ! allowsGaps)
            throw Error ("{}: line {}: a value of {} is missing; fill it in, or smooth over it with `gaps` renormalize",
                         name, lines[row].number, excerpt (nameOf (column)));

        if (isGap (each))
            continue;

        if (values[row] = dialect.parse (each).value_or (NAN); ! std::isfinite (values[row]))
            throw Error ("{}: line {}: {} is not a finite number; fix it, or {}", name, lines[row].number,
                         excerpt (each),
                         isInOtherDialect (each) ? "give `decimal-comma` or `decimal-point`"
                                                 : "pick other columns with `column`");
    }

    return values;
}

std::optional<std::vector<double>> Table::times (std::size_t column, bool mustSucceed) const
{
    const auto areDates = holdsDates (column);
    std::vector<double> values;

    for (std::size_t row = 0; row < rows(); ++row)
    {
        const auto each = cell (row, column);

        if (std::isfinite (values.emplace_back ((areDates ? parseDate (each) : dialect.parse (each)).value_or (NAN))))
            continue;

        if (! mustSucceed)
            return std::nullopt;

        throw Error ("{}: line {}: the time {} is neither a number nor a date of ISO 8601, such as 2024-03-09 or "
                     "2024-03-09T14:30; save the dates in that form",
                     name, lines[row].number, excerpt (each));
    }

    return values;
}

std::string Table::written (double value) const
{
    auto digits = fmt::format ("{:.9g}", value + 0.0);
    std::replace (digits.begin(), digits.end(), '.', writesComma ? ',' : '.');
    return digits;
}

std::string Table::bytesWith (const std::map<std::size_t, std::vector<double>>& values, std::size_t first,
                              std::size_t last) const
{
    const auto placeOf = [this] (const char* letter) { return static_cast<std::size_t> (letter - text.data()); };
    std::vector<TextEdit> edits;
    Cells fields;

    for (std::size_t row = 0; row < rows(); ++row)
    {
        const auto& [content, whole, number] = lines[row];

        if (row < first || row >= last)
        {
            edits.push_back ({ placeOf (whole.data()), whole.size() + 1, "" });
            continue;
        }

        dialect.splitRaw (content, fields);

        // A pair of quotes alone is a missing value in a single column.
        if (fields.empty())
            fields.push_back (content);

        auto count = fields.size();

        for (const auto& [column, numbers] : values)
        {
            if (std::isnan (numbers[row]))
                continue;

            const auto old = cell (row, column);
            const auto field = column < fields.size() ? fields[column] : content.substr (content.size());
            const auto quote = field.find ('"');
            auto digits = written (numbers[row]);

            if (dialect.separator == ',' && digits.find (',') != npos && quote == npos)
                digits = fmt::format ("\"{}\"", digits);

            // A short row lacks the separators before its last cells.
            for (; count <= column; ++count)
                digits.insert (0, 1, dialect.separator);

            edits.push_back ({ placeOf (old.empty() ? field.data() + (quote == npos ? 0 : quote + 1) : old.data()),
                               old.size(), std::move (digits) });
        }
    }

    return editEncoded (bytes, edits);
}
} // namespace faltung
