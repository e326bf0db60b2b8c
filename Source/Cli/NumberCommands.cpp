#include "Base/Messages/Diagnostic.h"
#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Engine/faltung/Convolve.h"
#include "Fft/Dft.h"
#include "Files/System/FileSystem.h"
#include "Files/System/InputFile.h"
#include "Files/Text/NumberText.h"
#include "Render/Edges.h"

#include <algorithm>

namespace faltung
{
namespace
{
using Use = TextOptions::Use;
using Gaps = TextOptions::Gaps;

bool isInline (const std::string& word)
{
    const auto isListLike = word.find_first_of ("0123456789") != std::string::npos
                            && word.find_first_not_of ("0123456789+-.,;eE \t\n") == std::string::npos;
    return isListLike
           || (word.find (',') != std::string::npos && word.find ('/') == std::string::npos
               && parseNumber (word.substr (0, word.find (','))) && kindOf (toPath (word)) == FileKind::missing);
}

/** An inline list, a file or the standard input. */
struct Operand
{
    explicit Operand (const std::string& word) : isList (isInline (word))
    {
        if (isList)
        {
            name = "the list " + excerpt (word);
            text = word;
            return;
        }

        InputFile file (word);
        name = file.name();
        text = file.readAll (mostTextBytes);
    }

    /** Commas separate the numbers of an inline list, unless it has semicolons. */
    NumberTable parse (TextOptions options)
    {
        if (isList)
        {
            options.column = "all";
            options.decimalPoint = text.find (';') == std::string::npos;
            options.decimalComma = options.decimalComma && ! options.decimalPoint;
        }

        auto table = parseNumberText (text, options, name);
        warnings = table.warnings;
        return table;
    }

    NumberColumn column (const TextOptions& options) { return onlyColumn (parse (options), name); }

    bool isList;
    std::string name, text;
    Warnings warnings; ///< The warnings of the last parse().
};

/** With two files, --column is for whichever is a table. */
std::pair<NumberColumn, NumberColumn> readPair (Operand& a, Operand& b, const TextOptions& options)
{
    auto whole = options;
    whole.column.clear();

    const auto attempt = [] (Operand& operand, const TextOptions& how) -> std::optional<NumberColumn>
    {
        try
        {
            return operand.column (how);
        }
        catch (const Error&)
        {
            return std::nullopt;
        }
    };

    auto first = attempt (a, options), second = attempt (b, options);

    if (! first && second && ! b.isList)
        first = attempt (a, whole);
    else if (first && ! second && ! a.isList)
        second = attempt (b, whole);

    auto left = first ? std::move (*first) : a.column (options);
    return { std::move (left), second ? std::move (*second) : b.column (options) };
}

template <typename T, typename Format>
void printLines (const std::vector<T>& values, Format&& format)
{
    fmt::memory_buffer text;

    for (const auto& value : values)
    {
        format (std::back_inserter (text), value);

        if (text.size() > 60000 || &value == &values.back())
        {
            printData ({ text.data(), text.size() });
            text.clear();
        }
    }
}

void requireFinite (bool isFinite)
{
    if (! isFinite)
        throw Error ("the result is too large for double precision; scale the input down");
}

void print (const std::vector<double>& values, Gaps gaps)
{
    requireFinite (std::all_of (values.begin(), values.end(),
                                [gaps] (double value)
                                { return std::isfinite (value) || (gaps == Gaps::keep && std::isnan (value)); }));
    printLines (values, [] (auto out, double value)
                { fmt::format_to (out, "{}\n", std::isnan (value) ? std::abs (value) : value + 0.0); });
}

/** Returns false if they are to be taken as real numbers. */
bool printExactly (const NumberColumn& a, const NumberColumn& b)
{
    try
    {
        if (a.integers.size() == a.values.size() && b.integers.size() == b.values.size())
        {
            printLines (convolveExactly (a.integers, b.integers), [] (auto out, const Integer& value)
                        { fmt::format_to (out, "{}{}\n", value.negative ? "-" : "", value.magnitude); });
            return true;
        }
    }
    catch (const std::overflow_error&) // NOLINT(bugprone-empty-catch): the same case as an operand that does not fit
    {}

    if (a.isWrittenWhole && b.isWrittenWhole)
        throw Error ("the integers are past the limit of 64 bits, so the result cannot be exact; write one of them "
                     "with a decimal point to get a rounded one");

    return false;
}

int convolveNumbers (const Arguments& arguments)
{
    const auto settings = settingsFrom (arguments);
    auto options = TextOptions::from (settings, Use::numbers);
    options.gaps = arguments.choiceIndex ("gaps", { "fail", "renormalize" }) == 1 ? Gaps::keep : Gaps::failWithAdvice;
    const auto& words = arguments.operands;

    if (settings.gaussian.isSet() == (words.size() == 2))
        throw UsageError ("give either a second list B or --gaussian WIDTH");

    for (const std::string flag : { "correlate", "radius", "order", "residual", "edge" })
        if (arguments.has (flag) && (flag == "correlate") == settings.gaussian.isSet())
            throw UsageError ("--{} goes with {}", flag,
                              settings.gaussian.isSet() ? "a second list, not with --gaussian" : "--gaussian");

    if (options.gaps == Gaps::keep && (! settings.gaussian.isSet() || settings.order.value > 0))
        throw UsageError (
            "--gaps renormalize divides by a Gaussian's weights, so it goes with --gaussian and no --order");

    Operand first (words[0]);

    if (settings.gaussian.isSet())
    {
        if (settings.gaussian.unit != Unit::number || settings.radius.unit == Unit::seconds)
            throw UsageError ("numbers have no sample rate; give --gaussian and --radius as bare numbers of rows");

        const auto column = first.column (options);
        printWarnings (first.warnings);
        print (smooth (column.values, settings), options.gaps);
        return 0;
    }

    auto second = words[1] == words[0] ? first : Operand (words[1]);
    auto [a, b] = readPair (first, second, options);
    printWarnings (first.warnings);
    printWarnings (second.warnings == first.warnings ? Warnings {} : second.warnings);

    if (arguments.has ("correlate"))
    {
        std::reverse (a.values.begin(), a.values.end());
        std::reverse (a.integers.begin(), a.integers.end());
    }

    if (! printExactly (a, b))
        print (convolve (a.values, b.values), options.gaps);

    return 0;
}

int transformNumbers (const Arguments& arguments)
{
    const auto isInverse = arguments.has ("inverse");
    Operand operand (arguments.operands.front());
    auto table = operand.parse (TextOptions::from (settingsFrom (arguments), isInverse ? Use::pairs : Use::numbers));
    printWarnings (operand.warnings);
    const auto secondName = lowerCase (table.columns.back().name);
    const auto isComplex = table.columns.size() == 2 && (secondName.empty() || secondName.starts_with ("im"));
    const auto imaginary = isComplex ? table.columns[1].values : std::vector<double> (table.columns[0].values.size());

    if (isComplex)
        table.columns.pop_back();

    Spectrum values;

    for (const auto real : onlyColumn (std::move (table), operand.name).values)
        values.emplace_back (real, imaginary[values.size()]);

    values = isInverse ? inverseDft (values) : dft (values);
    requireFinite (std::all_of (values.begin(), values.end(),
                                [] (auto value)
                                { return std::isfinite (value.real()) && std::isfinite (value.imag()); }));
    printLines (values,
                [] (auto out, auto value) { fmt::format_to (out, "{} {}\n", value.real() + 0.0, value.imag() + 0.0); });
    return 0;
}

std::vector<Flag> withTextFlags (std::vector<Flag> flags)
{
    flags.push_back (flagFor ("column"));
    flags.back().help = "The column of a table to read, by name or from 1; 'all' for one list";

    for (const auto* name : { "decimal-comma", "decimal-point" })
        flags.push_back (flagFor (name));

    return flags;
}
} // namespace

Command convolveCommand()
{
    auto edge = flagFor ("edge");
    edge.group = "Mask";

    return { "convolve",
             "A (B [--correlate] | --gaussian WIDTH)",
             "Convolve or smooth lists of numbers",
             "A and B are lists such as 1,2,3, text files, or - for the standard input. The result is one value a "
             "line. Integers give exact integers, up to 64 bits.",
             1,
             2,
             withTextFlags (
                 { { "correlate", "", "Reverse A first, which gives the sliding dot products" },
                   { "gaussian", "WIDTH", "Smooth A with a Gaussian of this sigma, in rows", "Mask" },
                   { "radius", "WIDTH", "Rows on each side of the Gaussian's center (default: 4 sigma)", "Mask" },
                   flagFor ("order"),
                   flagFor ("residual"),
                   edge,
                   { "gaps", "fail|renormalize",
                     "For empty cells or rows, NA, N/A, NaN and null: renormalize divides by the weights that "
                     "fell on values, and gives nan where none did (default: fail)",
                     "Mask" } }),
             { "faltung convolve 1,2,3 4,5",
               "faltung convolve readings.csv --column temperature --gaussian 3 --edge nearest" },
             convolveNumbers };
}

Command dftCommand()
{
    return { "dft",
             "A [--inverse]",
             "Take the discrete Fourier transform of a list of numbers",
             "A is a list, a text file or -, of any length; two columns are real and imaginary parts. The result is "
             "'re im' on each line, with NumPy's sign and scale.",
             1,
             1,
             withTextFlags ({ { "inverse", "", "Go back from the values to the coefficients" } }),
             { "faltung dft 1,2,3,4", "faltung dft 1,2,3,4 | faltung dft - --inverse" },
             transformNumbers };
}
} // namespace faltung
