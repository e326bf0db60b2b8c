#include "Cli/Console.h"

#include "Cli/Process.h"
#include "Files/System/OutputFile.h"

#include <fmt/format.h>

#include <cstdlib>
#include <set>

namespace faltung
{
namespace
{
std::optional<std::set<std::string>> printedWarnings;

void put (std::string_view text)
{
    writeTo (Stream::messages, text);
}

/** A file's name may hold line breaks, or a terminal's escape codes. */
void printLine (std::string_view prefix, std::string_view text)
{
    showStatus ({});
    put (fmt::format ("{}{}\n", prefix, printable (text)));
}
} // namespace

std::optional<std::string> asFlag (std::string_view name)
{
    const auto isFlagLike =
        ! name.empty() && name.find_first_not_of ("abcdefghijklmnopqrstuvwxyz-") == std::string_view::npos;
    return isFlagLike ? std::optional ("--" + std::string (name)) : std::nullopt;
}

void printData (std::string_view text)
{
    showStatus ({});

    const auto problem = writeTo (Stream::output, text);

    if (! problem)
        return;

    if (problem != std::errc::broken_pipe)
        printError ("standard output: cannot write it: " + problem.message());

    OutputFile::abandonAll();
    std::_Exit (1);
}

void printNote (std::string_view text)
{
    printLine ({}, text);
}

void printWarning (std::string_view text)
{
    if (! printedWarnings || printedWarnings->emplace (text).second)
        printLine ("faltung: warning: ", text);
}

void printEachWarningOnce()
{
    printedWarnings = printedWarnings.value_or (std::set<std::string>());
}

void printWarnings (const Warnings& warnings)
{
    for (const auto& warning : warnings)
        printWarning (warning.message (asFlag));
}

void printError (std::string_view text)
{
    printLine ("faltung: ", text);
}

void showStatus (std::string_view text)
{
    static std::size_t shown = 0;

    if (shown + text.size() > 0 && terminalWidth (Stream::messages) > 0)
    {
        put (fmt::format ("\r{:{}}\r", text, std::max<std::size_t> (shown, 1)));
        shown = text.size();
    }
}
} // namespace faltung
