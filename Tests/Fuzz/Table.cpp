#include "Files/Text/Table.h"
#include "Fuzz/Harness.h"

void fuzz (std::string_view input)
{
    using namespace faltung;
    Warnings warnings;
    const Table table (std::string (input), {}, "table", warnings);
    expect (table.bytesWith ({}, 0, table.rows()) == input);

    for (std::size_t column = 0; column < table.columns(); ++column)
        if (table.holdsNumbers (column))
            static_cast<void> (
                table.bytesWith ({ { column, std::vector (table.rows(), 0.5) } }, input.size() % 2, table.rows()));
}
