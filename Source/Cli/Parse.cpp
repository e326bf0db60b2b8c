#include "Cli/Parse.h"

#include "Base/Messages/Diagnostic.h"
#include "Cli/Console.h"
#include "Files/System/Wildcards.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <numeric>

namespace faltung
{
namespace
{
#ifdef _WIN32
constexpr bool shellsExpand = false;
#else
constexpr bool shellsExpand = true;
#endif

/** Two neighbors that are swapped count as one edit. */
std::size_t editDistance (std::string_view a, std::string_view b)
{
    std::vector<std::size_t> row (b.size() + 1), last = row, beforeLast = row;
    std::iota (row.begin(), row.end(), 0);

    for (std::size_t i = 1; i <= a.size(); ++i)
    {
        beforeLast = std::exchange (last, row);
        row[0] = i;

        for (std::size_t j = 1; j <= b.size(); ++j)
        {
            row[j] = std::min ({ last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1) });

            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min (row[j], beforeLast[j - 2] + 1);
        }
    }

    return row.back();
}

void declare (CLI::App& app, const Flag& flag, Arguments& arguments)
{
    const auto names = (flag.letter != 0 ? fmt::format ("-{},--", flag.letter) : "--") + flag.name;

    if (flag.placeholder.empty())
    {
        app.add_flag_function (flag.isNegatable ? names + ",!--no-" + flag.name : names, [&] (std::int64_t count)
                               { arguments.flags[flag.name] = { count > 0 ? "true" : "false" }; })
            ->disable_flag_override()
            ->take_last();
        return;
    }

    const auto keep = [&] (const CLI::results_t& values)
    {
        // A flag that lacks its value would otherwise swallow the next flag.
        for (const auto& value : values)
            if (value.starts_with ("--"))
                throw UsageError ("--{} needs a value, {}, before {}", flag.name, flag.placeholder, excerpt (value));

        arguments.flags[flag.name] = values;
        return true;
    };

    app.add_option (names, keep)->type_name (flag.placeholder)->take_all();
}

/** A second --ir adds to the first, so a second of these may be meant to do the same. */
void warnOfRepeats (const Command& command, const Arguments& arguments)
{
    for (const auto* name :
         { "room", "plate", "spring", "size", "source-at", "gaussian", "mask", "preset", "column", "eq", "target",
           "time", "ir-pool", "ir-channels", "second-channels", "sweep", "output", "out-dir" })
        if (const auto found = arguments.flags.find (name);
            found != arguments.flags.end() && found->first != command.repeatableFlag)
            if (const auto& values = found->second;
                std::count (values.begin(), values.end(), values.back()) < std::ssize (values))
                printWarning (fmt::format ("--{} is given {} times, and only the last counts, {}", name, values.size(),
                                           excerpt (values.back())));
}

/** Names the commands that have an unknown flag, or else this command's flag that it is nearest to. */
std::string adviceOnFlag (const Command& command, const std::string& word)
{
    std::vector<std::string> owners, names;

    for (const auto& other : allCommands())
        if (std::any_of (other.flags.begin(), other.flags.end(),
                         [&] (const Flag& flag) { return "--" + flag.name == word; }))
            owners.push_back ("faltung " + other.name);

    if (! owners.empty())
        return fmt::format ("; it is a flag of {}", fmt::join (owners, ", "));

    for (const auto& flag : command.flags)
        names.push_back ("--" + flag.name);

    return suggestion (word, names, "; see faltung " + command.name + " --help");
}

/** Negative numbers are operands, and so is everything after "--". */
void takeOperands (const Command& command, const std::vector<std::string>& words, Arguments& arguments)
{
    bool flagsHaveEnded = false;

    for (const auto& word : words)
    {
        if (flagsHaveEnded || word.size() < 2 || word[0] != '-' || word[1] == '.' || (word[1] >= '0' && word[1] <= '9'))
        {
            const auto names = shellsExpand ? std::vector { word } : expandWildcards (word);
            arguments.operands.insert (arguments.operands.end(), names.begin(), names.end());
        }
        else if (word == "--")
        {
            flagsHaveEnded = true;
        }
        else
        {
            throw UsageError ("{} has no flag {}{}", command.name, excerpt (word),
                              adviceOnFlag (command, word.substr (0, word.find ('='))));
        }
    }

    if (arguments.operands.size() > command.mostOperands)
        throw UsageError ("{} is one word too many; usage: faltung {} {}",
                          excerpt (arguments.operands[command.mostOperands]), command.name, command.synopsis);

    if (arguments.operands.size() < command.leastOperands)
        throw UsageError ("the input is missing; usage: faltung {} {}", command.name, command.synopsis);
}
} // namespace

std::optional<Arguments> parseArguments (const Command& command, std::vector<std::string> words)
{
    Arguments arguments;
    CLI::App app;
    app.allow_extras();
    app.allow_windows_style_options (false);

    for (const auto& flag : command.flags)
        declare (app, flag, arguments);

    try
    {
        std::reverse (words.begin(), words.end());
        app.parse (words);
    }
    catch (const CLI::CallForHelp&)
    {
        return std::nullopt;
    }
    catch (const CLI::ParseError& problem)
    {
        throw UsageError ("{}; see faltung {} --help", problem.what(), command.name);
    }

    takeOperands (command, app.remaining(), arguments);
    warnOfRepeats (command, arguments);
    return arguments;
}

std::string suggestion (std::string_view word, const std::vector<std::string>& names, std::string_view otherwise)
{
    const auto nearest = std::min_element (names.begin(), names.end(),
                                           [&] (const auto& a, const auto& b)
                                           { return editDistance (word, a) < editDistance (word, b); });
    return nearest != names.end() && editDistance (word, *nearest) <= 2 ? fmt::format ("; did you mean {}?", *nearest)
                                                                        : std::string (otherwise);
}
} // namespace faltung
