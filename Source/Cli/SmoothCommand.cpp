#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/Plots/TablePlot.h"
#include "Files/Audio/Formats.h"
#include "Files/System/InputFile.h"

namespace faltung
{
namespace
{
TableRequest requestFrom (Arguments arguments)
{
    TableRequest request;
    request.width = arguments.text ("gaussian");
    request.radius = arguments.has ("radius") ? arguments.text ("radius") : "";
    request.time = arguments.has ("time") ? arguments.text ("time") : "";
    request.columns = arguments.flags["column"];
    request.allowsGaps = arguments.choiceIndex ("gaps", { "fail", "renormalize" }) == 1;

    // These take other values than the settings of the same names.
    for (const auto* flag : { "gaussian", "radius", "column" })
        arguments.flags.erase (flag);

    const auto& settings = request.settings = settingsFrom (arguments);

    if (! request.time.empty() && arguments.has ("edge") && settings.edge != Edge::renormalize)
        throw UsageError (
            "with --time there are no rows beyond the ends to repeat, so --edge is renormalize; leave it out");

    if (request.time.empty() && settings.order.value > 0 && (request.allowsGaps || settings.edge == Edge::renormalize))
        throw UsageError ("a derivative's weights sum to zero, so renormalize cannot divide by them; give --time, or "
                          "leave out --order");

    return request;
}

int smoothColumns (const Arguments& arguments)
{
    const auto request = requestFrom (arguments);
    const auto output = arguments.has ("output") ? arguments.text ("output") : "-";
    auto options = TextOptions::from (request.settings, TextOptions::Use::numbers);
    options.column = request.columns.empty() ? request.time : request.columns.front();

    if (output == "-" && arguments.has ("plot") && arguments.text ("plot") == "-")
        throw UsageError ("the table and --plot - both go to the standard output; give -o FILE");

    if (const auto extension = extensionOf (output);
        extension.starts_with ("xls") || extension == "ods" || hasAudioExtension (output))
        throw UsageError ("{}: the table is written as the text that it came as; name it .csv or .txt", output);

    FileGuard guard;
    guard.reads (arguments.operands.front(), FileGuard::inputUse);
    OutputFile::requireFree (output, arguments.overwrite());
    const auto replacesInput = guard.writes (output, "the output", { FileGuard::inputUse });
    const auto plot = guardedPlot (arguments, guard);

    InputFile input (arguments.operands.front());
    Warnings warnings;
    const Table table (input.readAll (mostTextBytes), options, input.name(), warnings);
    input.close();

    const auto smoothed = smoothTable (table, request, warnings);
    const auto bytes = table.bytesWith (smoothed.after, smoothed.firstRow, smoothed.lastRow);
    printWarnings (warnings);

    if (output == "-")
        printData (bytes);
    else
        writeWholeFile (output, bytes, replacesInput ? Overwrite::durably : arguments.overwrite());

    if (plot)
        writeWholeFile (*plot, plotTable (table, request, smoothed), arguments.overwrite());

    if (plot && smoothed.after.size() > mostPlottedColumns)
        printWarning (fmt::format ("{}: only the first {} columns are drawn; pick others with --column", *plot,
                                   mostPlottedColumns));

    std::string names;

    for (const auto& [column, values] : smoothed.after)
        names += names.size() > 200 ? "" : (names.empty() ? "" : ", ") + excerpt (table.nameOf (column));

    if (output != "-" && ! arguments.has ("quiet"))
        printNote (fmt::format ("{}: {}, with {} smoothed", output,
                                counted (smoothed.lastRow - smoothed.firstRow, "row"), names));

    return 0;
}
} // namespace

Command smoothCommand()
{
    std::vector<Flag> flags {
        outputFlag ("The smoothed table (default: the standard output)"),
        { "gaussian", "WIDTH",
          "Sigma: in rows, or with --time in that column's unit or as a duration such as 90s, 15min, 6h or 7d" },
        { "column", "NAME|N",
          "A column to smooth; repeat it for more (default: all that hold numbers, but for the time)" },
        { "time", "NAME|N",
          "Weigh the rows by their distance in this column, of numbers or dates, which may be uneven" },
        { "gaps", "fail|renormalize",
          "For empty cells, NA, N/A, NaN and null: renormalize fills them from the values around (default: fail)" },
        { "radius", "WIDTH", "How far the Gaussian reaches to each side (default: 4 sigma)" },
        { "plot", "FILE", "Draw each column before and after as SVG" },
        forceFlag(),
        quietFlag()
    };

    for (const auto* name : { "order", "residual", "edge", "decimal-comma", "decimal-point" })
        flags.emplace_back (flagFor (name)).group = "Options";

    return { "smooth",
             "TABLE --gaussian WIDTH [--time COLUMN] [-o FILE]",
             "Smooth the columns of a table",
             "TABLE is CSV or other text with a row on each line, or - for the standard input. It is written back as "
             "it came, "
             "with nine significant digits in the cells that were smoothed.",
             1,
             1,
             flags,
             { "faltung smooth readings.csv --gaussian 3 -o smoothed.csv",
               "faltung smooth weather.csv --time date --column temperature --gaussian 7d --plot weather.svg -o "
               "weekly.csv" },
             smoothColumns,
             {},
             "column" };
}
} // namespace faltung
