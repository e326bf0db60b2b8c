#pragma once

#include "Files/Text/TextRows.h"

#include <algorithm>

namespace faltung
{
/** Empty lines between rows. As many as are between all of them are spacing, and only those beyond are gaps. */
class EmptyRows
{
public:
    struct Run
    {
        std::size_t row, count, line;
    };

    void note (const TextRows& rows, std::size_t row)
    {
        spacing = std::min (spacing, rows.emptyBefore());

        if (rows.emptyBefore() > 0)
            runs.push_back ({ row, rows.emptyBefore(), rows.firstEmpty() });
    }

    std::vector<Run> gaps() const
    {
        const auto usual = runs.size() > 1 ? spacing : 0;
        std::vector<Run> found;

        for (const auto& run : runs)
            if (run.count > usual)
                found.push_back ({ run.row, run.count / (usual + 1), run.line });

        return found;
    }

private:
    std::vector<Run> runs;
    std::size_t spacing = SIZE_MAX;
};
} // namespace faltung
