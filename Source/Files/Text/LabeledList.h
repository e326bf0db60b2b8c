#pragma once

#include "Files/Text/NumberText.h"

#include <optional>
#include <string>
#include <string_view>

namespace faltung
{
/** Finds numbers that a program's syntax surrounds, and returns them one on a line.

    A list stands in brackets or after an equals sign, as in C, MATLAB, Python, JSON and .coe files. Or else each number
    has a label of its own, and the labels count up, as b0 and b1 do. Other single numbers with a label, such as a
    length, are passed over.

    Returns nothing if any number has no label and is in no list, as in every table. Throws Error if there are several
    lists and the column does not name one, or if a label says that the numbers are not decimal.
*/
std::optional<std::string> findLabeledList (std::string_view text, const TextOptions&, const std::string& name);
} // namespace faltung
