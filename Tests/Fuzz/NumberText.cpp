#include "Files/Text/NumberText.h"

#include "Fuzz/Harness.h"

#include <array>

void fuzz (std::string_view input)
{
    using namespace faltung;

    // The length picks the options, so that any text can serve as a seed.
    const auto n = input.size();
    const TextOptions options { static_cast<TextOptions::Use> (n % 3), std::array { "", "", "2", "all", "each" }[n % 5],
                                n % 7 == 1, n % 7 == 2, static_cast<TextOptions::Gaps> (n % 11 % 3) };
    const auto table = parseNumberText (std::string (input), options, "text");
    expect (! table.columns.empty());

    for (const auto& column : table.columns)
    {
        expect (! column.values.empty() && column.values.size() == table.columns[0].values.size());
        expect (column.integers.empty() || column.integers.size() == column.values.size());

        for (const auto value : column.values)
            expect (std::isfinite (value) || (options.gaps == TextOptions::Gaps::keep && std::isnan (value)));
    }
}
