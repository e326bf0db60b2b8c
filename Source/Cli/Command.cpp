#include "Cli/Command.h"

#include "Base/Messages/Diagnostic.h"
#include "Cli/Console.h"
#include "Files/Audio/AudioReader.h"

#include <fmt/ranges.h>

#include <algorithm>

namespace faltung
{
const std::string& Arguments::text (std::string_view flag) const
{
    const auto found = flags.find (flag);

    if (found == flags.end() || found->second.back().empty())
        throw UsageError ("{} is missing, or empty; see --help",
                          flag == "output" ? std::string ("-o FILE") : "--" + std::string (flag));

    return found->second.back();
}

std::optional<Quantity> Arguments::quantity (std::string_view flag, Dimension dimension, double least,
                                             double most) const
{
    if (! has (flag))
        return std::nullopt;

    try
    {
        const auto value = parseQuantity (text (flag), dimension);

        if (value.value < least || value.value > most)
            throw UsageError ("{} is too {}", excerpt (text (flag)),
                              value.value < least ? "small" : "large: the most is " + toText ({ most, value.unit }));

        return value;
    }
    catch (const UsageError& problem)
    {
        throw UsageError ("--{}: {}", flag, problem.what());
    }
}

std::optional<std::size_t> Arguments::choiceIndex (std::string_view flag,
                                                   const std::vector<std::string_view>& names) const
{
    if (! has (flag))
        return std::nullopt;

    const auto found = std::find (names.begin(), names.end(), lowerCase (text (flag)));

    if (found == names.end())
        throw UsageError ("--{}: {} is not one of {}", flag, excerpt (text (flag)), fmt::join (names, ", "));

    return static_cast<std::size_t> (found - names.begin());
}

void warnOfLowRate (std::string_view flag, double hertz)
{
    if (hertz < 400)
        printWarning (fmt::format ("--{} {} is in hertz; for kilohertz write {}kHz", flag, hertz, hertz));
}

double wholeRate (std::string_view flag, double hertz)
{
    const auto whole = std::max (1.0, std::round (hertz));

    if (std::abs (whole - hertz) > 1e-6)
        printWarning (fmt::format ("--{}: {} Hz was rounded to {} Hz", flag, hertz, whole));

    return whole;
}

Overwrite guardedOutput (const Arguments& arguments, FileGuard& guard, std::string_view replaceableUse)
{
    const auto& output = arguments.text ("output");

    if (! guard.writes (output, "the output", { replaceableUse }) || ! arguments.has ("force"))
        return arguments.overwrite();

    requireReadWhole (output);
    return Overwrite::durably;
}

std::optional<std::string> guardedPlot (const Arguments& arguments, FileGuard& guard)
{
    if (! arguments.has ("plot"))
        return std::nullopt;

    const auto& plot = arguments.text ("plot");

    if (const auto extension = extensionOf (plot); ! extension.empty() && extension != "svg")
        throw UsageError ("{}: the plot is SVG; name it .svg", plot);

    guard.writes (plot, "the plot");
    OutputFile::requireWritable (plot, arguments.overwrite(),
                                 arguments.has ("out-dir") ? MissingFolders::make : MissingFolders::fail);
    return plot;
}

Flag outputFlag (std::string help)
{
    return { "output", "FILE", std::move (help), "Options", false, 'o' };
}

Flag forceFlag()
{
    return { "force", "", "Replace an output that exists" };
}

Flag quietFlag()
{
    return { "quiet", "", "Print only warnings and errors", "Options", false, 'q' };
}

std::vector<Command> allCommands()
{
    return { applyCommand(),      kernelCommand(), infoCommand(),   presetsCommand(),  sweepCommand(),
             deconvolveCommand(), matchCommand(),  smoothCommand(), convolveCommand(), dftCommand() };
}
} // namespace faltung
