#pragma once

#include "Batch/SmoothTable.h"

namespace faltung
{
inline constexpr std::size_t mostPlottedColumns = 20;

/** A panel for each smoothed column, before and after. A derivative or a residual has a second panel. */
std::string plotTable (const Table&, const TableRequest&, const SmoothedTable&);
} // namespace faltung
