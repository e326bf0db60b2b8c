#pragma once

#include "Files/Text/Table.h"

/** From a table to the smoothed values of its columns. What goes wrong throws Error. */
namespace faltung
{
/** The texts are as typed, and empty for the default. */
struct TableRequest
{
    std::vector<std::string> columns;
    std::string time;
    std::string width, radius;
    Settings settings; ///< Its `order`, `residual` and `edge` apply.
    bool allowsGaps = false;
};

struct SmoothedTable
{
    std::map<std::size_t, std::vector<double>> before, after; ///< By column, with a value for each row. Gaps are NaN.
    std::size_t firstRow = 0, lastRow = 0;                    ///< The rows that `edge` discard leaves.

    std::optional<std::size_t> timeColumn; ///< The one that was given, or else the one that looks like it.
    std::vector<double> times;
    std::vector<std::size_t> rowsInOrder; ///< By their times.
};

SmoothedTable smoothTable (const Table&, const TableRequest&, Warnings&);
} // namespace faltung
