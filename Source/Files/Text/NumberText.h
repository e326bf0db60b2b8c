#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Engine/ExactConvolve.h"
#include "Files/Text/TextHeader.h"
#include "Settings/Settings.h"

namespace faltung
{
/** The most text that is read as numbers. */
inline constexpr std::size_t mostTextBytes = std::size_t { 512 } << 20;

struct TextOptions
{
    enum class Use : std::uint8_t
    {
        taps,    ///< Within a kernel's limits.
        numbers, ///< Whole numbers are kept exactly too.
        pairs    ///< A single row of two, as `dft` prints it, stays a row.
    };

    enum class Gaps : std::uint8_t
    {
        fail,
        failWithAdvice, ///< The message names `gaps`.
        keep            ///< A gap becomes NaN.
    };

    Use use = Use::taps;
    std::string column; ///< The value of the column setting.
    bool decimalComma = false, decimalPoint = false;
    Gaps gaps = Gaps::fail;

    static TextOptions from (const Settings& settings, Use use)
    {
        return { use, settings.column, settings.decimalComma, settings.decimalPoint };
    }
};

struct NumberColumn
{
    std::string name;
    std::size_t place = 1; ///< The column's position in the text, counted from 1.
    std::vector<double> values;

    std::vector<Integer> integers; ///< The same values if all are whole and fit 64 bits, for Use::numbers; else empty.
    bool isWrittenWhole = true;    ///< No value has a decimal mark or an exponent.
};

struct NumberTable
{
    std::vector<NumberColumn> columns; ///< At least one, all of one length, and not empty.
    std::vector<double> axis;          ///< For taps: the first column, if another one was picked. Its text is NaN.
    TextHeader header;
    std::string preamble; ///< The comments and titles before the numbers, in lower case.
    Warnings warnings;
};

/** The one reader of coefficients, masks and numbers, as any program or spreadsheet saved them.

    Whatever is neither a number, a comment, a title nor a column of text, and whatever has two readings, throws Error
    with the line and the way out. What is passed over though it may be a value gets a warning. `name` is for messages.
*/
NumberTable parseNumberText (std::string bytes, const TextOptions&, const std::string& name);

/** The only column. Throws Error, naming the choices, if there are more. */
NumberColumn onlyColumn (NumberTable, const std::string& name);
} // namespace faltung
