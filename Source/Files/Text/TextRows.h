#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Files/Text/TextLines.h"

namespace faltung
{
using Cells = std::vector<std::string_view>;

/** The rows of number text, told apart from the titles, headers and comments around them.

    The last line with a number shows which columns hold numbers. The first line that begins with a number, or has one
    in such a column, is the first row. A copy goes on from the same place.
*/
class TextRows
{
public:
    /** Stands on the first row. Throws Error if there is none. No row is split into more than `mostCells`. */
    TextRows (TextLines, Dialect, std::size_t mostCells, const std::string& name, Warnings&);

    bool next();

    /** At least one. In the first row the empty ones at the end are there too, as far as the table reaches. */
    const Cells& cells() const noexcept { return current; }
    const TextLines& lines() const noexcept { return text; }

    /** The empty lines since the last row, and the number of the first of them. */
    std::size_t emptyBefore() const noexcept { return emptyLines; }
    std::size_t firstEmpty() const noexcept { return firstEmptyLine; }

    bool holdsNumbers (std::size_t column) const noexcept { return column < shape.size() && shape[column]; }
    bool holdsOnlyNumbers() const noexcept;

    /** The last lines before the first row, comments among them. */
    const std::vector<Cells>& headers() const noexcept { return headerRows; }

    /** The first of the headers that lie directly above the table and are as wide. Else empty. */
    const Cells& names() const noexcept { return columnNames; }

private:
    bool isNumber (std::string_view cell) const { return dialect.parse (cell).has_value(); }
    void findShape();
    bool readLine();
    bool fitsShape (const Cells&) const;
    bool isFirstRow (const Cells& above) const;
    bool numbersItsColumns() const;
    bool countsUp() const;
    bool isFollowedByOtherKindOfRow() const;
    void keepHeader (std::string_view line);

    TextLines text;
    Dialect dialect;
    std::size_t mostCells, allCells = 0, emptyLines = 0, firstEmptyLine = 0;
    std::vector<bool> shape;
    std::vector<Cells> headerRows;
    Cells current, columnNames;
};
} // namespace faltung
