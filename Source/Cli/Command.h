#pragma once

#include "Files/System/FileGuard.h"
#include "Files/System/OutputFile.h"
#include "Settings/Quantity.h"

#include <map>
#include <span>
#include <vector>

namespace faltung
{
/** The description of a flag. The parser, the help, the manual page and the shell completion are made from these. */
struct Flag
{
    std::string name;        ///< Without its dashes.
    std::string placeholder; ///< Empty for a switch.
    std::string help;
    std::string group = "Options";
    bool isNegatable = false; ///< --no-NAME turns it off.
    char letter = 0;
};

/** What a command was given. Whatever is wrong with a value throws UsageError, naming the flag. */
struct Arguments
{
    std::vector<std::string> operands;
    std::map<std::string, std::vector<std::string>, std::less<>> flags; ///< A switch has "true" or "false".

    bool has (std::string_view flag) const { return flags.contains (flag); }

    /** The last that was given. Throws if there is none. */
    const std::string& text (std::string_view flag) const;

    std::optional<Quantity> quantity (std::string_view flag, Dimension, double least, double most) const;
    std::optional<std::size_t> choiceIndex (std::string_view flag, const std::vector<std::string_view>& names) const;

    /** The names are in the order of the enumeration. */
    template <typename Enum>
    std::optional<Enum> choice (std::string_view flag, const std::vector<std::string_view>& names) const
    {
        const auto index = choiceIndex (flag, names);
        return index ? std::optional (static_cast<Enum> (*index)) : std::nullopt;
    }

    Overwrite overwrite() const { return has ("force") ? Overwrite::allowed : Overwrite::never; }
};

struct Command
{
    std::string name, synopsis, summary, details;
    std::size_t leastOperands = 0, mostOperands = 0;
    std::vector<Flag> flags;
    std::vector<std::string> examples;
    int (*run) (const Arguments&) = nullptr;      ///< Returns the exit status.
    std::vector<std::string_view> commonFlags {}; ///< The help lists these first.
    std::string_view repeatableFlag {};           ///< One of which only the last counts in other commands.
};

void warnOfLowRate (std::string_view flag, double hertz);

/** Audio files have whole rates. Warns if this one is not. */
double wholeRate (std::string_view flag, double hertz);

/** Tells the guard of -o, which may replace a file of that use. Returns how it is to be written. */
Overwrite guardedOutput (const Arguments&, FileGuard&, std::string_view replaceableUse);

/** The file that --plot names, if it does. The guard is told of it, and it is known to be writable. */
std::optional<std::string> guardedPlot (const Arguments&, FileGuard&);

Flag outputFlag (std::string help);
Flag forceFlag();
Flag quietFlag();

Command applyCommand();
Command kernelCommand();
Command infoCommand();
Command presetsCommand();
Command sweepCommand();
Command deconvolveCommand();
Command matchCommand();
Command smoothCommand();
Command convolveCommand();
Command dftCommand();

std::vector<Command> allCommands();
} // namespace faltung
