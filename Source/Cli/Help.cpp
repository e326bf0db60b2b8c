#include "Cli/Help.h"

#include <algorithm>
#include <fmt/format.h>

namespace faltung
{
namespace
{
constexpr std::size_t pageWidth = 80, helpColumn = 26;

/** Continues a line that is `indent` long already. */
std::string wrapped (std::string_view text, std::size_t indent)
{
    std::string result;

    while (text.size() > pageWidth - indent && text.rfind (' ', pageWidth - indent) != std::string_view::npos)
    {
        const auto end = text.rfind (' ', pageWidth - indent);
        result += fmt::format ("{}\n{:{}}", text.substr (0, end), "", indent);
        text.remove_prefix (end + 1);
    }

    return result + std::string (text) + "\n";
}

std::string entry (const std::string& term, std::string_view help, std::size_t column)
{
    const auto start = term.size() + 4 > column ? fmt::format ("  {}\n{:{}}", term, "", column)
                                                : fmt::format ("  {:{}}", term, column - 2);
    return start + wrapped (help, column);
}
} // namespace

std::string flagSynopsis (const Flag& flag)
{
    return fmt::format ("{}--{}{}{}{}", flag.letter != 0 ? fmt::format ("-{}, ", flag.letter) : "",
                        flag.isNegatable ? "[no-]" : "", flag.name, flag.placeholder.empty() ? "" : " ",
                        flag.placeholder);
}

std::string generalHelp (const std::vector<Command>& commands)
{
    auto text = fmt::format (
        "{}\n\nUsage: faltung COMMAND ...\n       faltung COMMAND --help\n       faltung --version\n\nCommands:\n",
        tagline);

    for (const auto& command : commands)
        text += entry (command.name, command.summary, 14);

    text += "\nExamples:\n";

    for (const auto& command : commands)
        text += fmt::format ("  {}\n", command.examples.front());

    return text + "\n" + wrapped (unitsHelp, 0);
}

std::string commandHelp (const Command& command)
{
    auto text = fmt::format ("{}.\n\nUsage: faltung {} {}\n\nExamples:\n  {}\n\n{}", command.summary, command.name,
                             command.synopsis, fmt::join (command.examples, "\n  "), wrapped (command.details, 0));
    auto flags = command.flags;
    std::string group;

    for (auto name = command.commonFlags.rbegin(); name != command.commonFlags.rend(); ++name)
    {
        std::stable_partition (flags.begin(), flags.end(), [&] (const Flag& flag) { return flag.name == *name; });
        flags.front().group = "Common flags";
    }

    for (const auto& flag : flags)
    {
        if (flag.group != group)
            text += fmt::format ("\n{}:\n", group = flag.group);

        text += entry (flagSynopsis (flag), flag.help, helpColumn);
    }

    return text + "\n" + wrapped (unitsHelp, 0);
}
} // namespace faltung
