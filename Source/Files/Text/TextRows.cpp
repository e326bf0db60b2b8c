#include "Files/Text/TextRows.h"

#include "Settings/Quantity.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr std::size_t mostHeaders = 16, mostNames = 4096;

/** Whether a line ends in a fractional number, as "h = [0.25," does and a title such as "Taps: 512" does not. */
bool endsInFraction (std::string_view line)
{
    line = line.substr (0, line.find_last_not_of (" \t,;") + 1);
    const auto word = line.substr (line.find_last_of (" \t=[({:") + 1);
    const auto value = parseNumber (word).value_or (0);
    return std::isfinite (value) && value != std::floor (value) && std::abs (value) < 1;
}
} // namespace

TextRows::TextRows (TextLines lines, Dialect given, std::size_t most, const std::string& name, Warnings& warnings)
    : text (lines), dialect (given), mostCells (most)
{
    findShape();
    std::optional<TextLines> title;

    for (Cells above; text.nextOfAnyKind();)
    {
        if (! readLine())
        {
            // The other signs that begin a comment may also be a column's name.
            for (const auto* signs : { "#/ \t", "#/*%!; \t" })
                keepHeader (
                    text.whole().substr (std::min (text.whole().find_first_not_of (signs), text.whole().size())));
        }
        else if (numbersItsColumns() || ! isFirstRow (above))
        {
            title = text;

            if (columnNames.size() != current.size() || dialect.separator == ' ')
                columnNames = current;

            above = current;
            keepHeader (text.line());
        }
        else
        {
            if (dialect.separator != ' ' && shape.size() > current.size()
                && (allCells >= shape.size() || columnNames.size() == shape.size()))
                current.resize (shape.size());

            if (columnNames.size() > current.size() && allCells >= columnNames.size())
                current.resize (columnNames.size());

            if (columnNames.size() != current.size())
                columnNames.clear();

            if (! title && countsUp() && isFollowedByOtherKindOfRow())
                warnings.add ("{}: line {}: {} was taken for a row; if it is a header, put # before it", name,
                              text.number(), excerpt (text.line()));

            if (title && endsInFraction (title->line()))
                warnings.add ("{}: line {}: {} was taken for a title; if it holds a value, put that "
                              "on a line of its own",
                              name, title->number(), excerpt (title->line()));

            return;
        }
    }

    throw Error ("{}: it holds no numbers; check that it is the right file", name);
}

void TextRows::findShape()
{
    std::string_view last;

    for (auto scan = text; scan.next();)
    {
        dialect.split (scan.line(), current, 256);

        if (std::any_of (current.begin(), current.end(), [this] (auto cell) { return isNumber (cell); }))
            last = scan.line();
    }

    dialect.split (last, current, mostCells);

    for (const auto cell : current)
        shape.push_back (isNumber (cell));
}

bool TextRows::holdsOnlyNumbers() const noexcept
{
    return std::all_of (shape.begin(), shape.end(), std::identity());
}

bool TextRows::fitsShape (const Cells& cells) const
{
    for (std::size_t i = 0; i < shape.size(); ++i)
        if (shape[i]
            && (i >= cells.size() || ! (isNumber (cells[i]) || isGap (cells[i]) || resemblesNumber (cells[i]))))
            return false;

    return ! shape.empty() && cells.size() <= shape.size();
}

/** Returns false for a line that is empty or a comment. */
bool TextRows::readLine()
{
    allCells = dialect.split (text.line(), current, mostCells);

    // In a table a cell of text may hold what looks like a comment. Only # and // at the start of a line always are
    // one.
    if (const auto whole = trimmed (text.whole()); text.line().size() < text.whole().size() && dialect.separator != ' '
                                                   && allCells < shape.size() && ! whole.starts_with ('#')
                                                   && ! whole.starts_with ("//"))
    {
        Cells cells;

        if (const auto count = dialect.split (text.whole(), cells, mostCells); fitsShape (cells))
        {
            current = std::move (cells);
            allCells = count;
            return true;
        }
    }

    current.resize (std::max<std::size_t> (current.size(), 1));
    return ! text.isEmpty();
}

bool TextRows::isFirstRow (const Cells& above) const
{
    const auto first = std::find_if (current.begin(), current.end(), [] (auto cell) { return ! cell.empty(); });

    if (first == current.end() || isNumber (*first) || resemblesNumber (*first))
        return true;

    // Under the header of a table whose rows start with text, what follows is rows, whatever they hold.
    if (dialect.separator != ' ' && above.size() > 1 && above.size() == shape.size() && ! shape[0]
        && ! above[0].empty())
        return true;

    for (std::size_t i = 0; i < current.size() && current.size() == shape.size(); ++i)
        if (shape[i] && (isNumber (current[i]) || (! shape[0] && resemblesNumber (current[i]))))
            return true;

    return false;
}

/** pandas heads columns that have no names with nothing for the index, and then 0, 1, 2. */
bool TextRows::numbersItsColumns() const
{
    for (std::size_t i = 0; i < current.size(); ++i)
        if (current[i] != (i == 0 ? "" : std::to_string (i - 1)))
            return false;

    auto below = text;
    Cells cells;
    return current.size() > 1 && columnNames.empty() && below.next() && dialect.split (below.line(), cells, 2) > 1
           && ! cells.empty() && ! cells[0].empty();
}

/** Whether the row counts up by one, as a header of years or pandas' column numbers does. */
bool TextRows::countsUp() const
{
    const auto first = current.begin() + (isNumber (current[0]) ? 0 : 1);
    const auto start = first != current.end() ? parseNumber (*first).value_or (-1) : -1;

    for (auto cell = first; cell != current.end(); ++cell)
        if (*cell != fmt::format ("{:.0f}", start + static_cast<double> (cell - first)))
            return false;

    return dialect.separator != ' ' && current.end() - first >= (start == 0 ? 3 : 2) && (start == 0 || start >= 1000);
}

bool TextRows::isFollowedByOtherKindOfRow() const
{
    auto below = *this;
    return below.next() && ! below.countsUp();
}

void TextRows::keepHeader (std::string_view line)
{
    Cells cells;
    dialect.split (line, cells, mostNames);

    // A column that is headed by a number is still picked by its place.
    if (std::all_of (cells.begin(), cells.end(), [this] (auto cell) { return cell.empty() || isNumber (cell); }))
        return;

    // REW puts commas between the names of columns that it splits by spaces.
    for (auto& cell : cells)
        cell.remove_suffix (dialect.separator == ' ' && cell.ends_with (',') ? 1 : 0);

    if (! headerRows.empty() && headerRows.back() == cells)
        return;

    if (headerRows.size() == mostHeaders)
        headerRows.erase (headerRows.begin());

    headerRows.push_back (std::move (cells));
}

bool TextRows::next()
{
    emptyLines = 0;

    while (text.nextOfAnyKind())
    {
        if (readLine())
            return true;

        if (text.line().size() == text.whole().size() && emptyLines++ == 0)
            firstEmptyLine = text.number();
    }

    return false;
}
} // namespace faltung
