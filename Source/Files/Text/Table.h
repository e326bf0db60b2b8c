#pragma once

#include "Files/Text/EmptyRows.h"
#include "Files/Text/NumberText.h"

#include <map>

namespace faltung
{
/** A table that can be written back as it came, with other numbers in some columns. Rows and columns count from 0.
    What goes wrong throws Error, with the line.
*/
class Table
{
public:
    /** Of the options, the decimal marks apply. */
    Table (std::string bytes, const TextOptions&, std::string name, Warnings&);

    Table (const Table&) = delete;
    Table& operator= (const Table&) = delete;

    std::size_t rows() const noexcept { return lines.size(); }
    std::size_t columns() const noexcept { return width; }
    std::string_view cell (std::size_t row, std::size_t column) const { return cells[row * width + column]; }

    /** Its heading, or else its number from 1. */
    std::string nameOf (std::size_t column) const;

    /** By its name, or by its number from 1. `flag` is for the message. */
    std::size_t find (const std::string& wanted, std::string_view flag) const;

    /** Whether most of the cells that are not empty hold that. */
    bool holdsNumbers (std::size_t column) const;
    bool holdsDates (std::size_t column) const;
    bool holdsAmounts (std::size_t column) const; ///< Numbers with a percent or a currency sign.

    /** Whether the first column alone has no heading, as an index of pandas or R has none. */
    bool hasIndex() const noexcept { return ! headers.empty() && width > 1 && headers.front()[0].empty(); }

    /** A missing value is NaN if that is allowed. */
    std::vector<double> numbers (std::size_t column, bool allowsGaps) const;

    /** Numbers as they are, and dates in seconds. Nothing, or else an error, if one is missing or is something else. */
    std::optional<std::vector<double>> times (std::size_t column, bool mustSucceed) const;

    /** The empty lines that stand for rows. */
    std::vector<EmptyRows::Run> emptyRows() const { return spacing.gaps(); }

    /** The table's bytes, with these values in those columns and only the rows from `first` up to `last`. A value that
       is NaN leaves its cell as it is.
    */
    std::string bytesWith (const std::map<std::size_t, std::vector<double>>& values, std::size_t first,
                           std::size_t last) const;

    const std::string name;

private:
    struct Line
    {
        std::string_view content, whole; ///< Without its comment, and with it.
        std::size_t number;
    };

    bool mostly (std::size_t column, const std::function<bool (std::string_view)>& holds) const;
    void settleDecimalMark();
    std::string written (double value) const;

    std::string bytes, text;
    Dialect dialect;
    bool writesComma = false;
    std::size_t width = 0;
    std::vector<Cells> headers; ///< The likeliest first.
    Cells cells;
    std::vector<Line> lines;
    EmptyRows spacing;
};
} // namespace faltung
