// A step of the build: writes the manual page, the shell completions and docs/reference/commands.md from the commands'
// descriptions.

#include "Cli/Console.h"
#include "Cli/Help.h"
#include "Files/Preset.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <set>

namespace faltung
{
namespace
{
std::string replaced (std::string text, char from, std::string_view to)
{
    for (auto at = text.find (from); at != std::string::npos; at = text.find (from, at + to.size()))
        text.replace (at, 1, to);

    return text;
}

/** The flags that describe a kernel are the same for three commands, and are listed once. */
bool isShared (const Command& command, const Flag& flag)
{
    return flag.group != "Options"
           && std::any_of (command.flags.begin(), command.flags.end(),
                           [] (const Flag& other) { return other.name == "preset"; });
}

struct Style
{
    std::string (*heading) (const std::string&);
    std::string (*paragraph) (const std::string&);
    std::string (*code) (const std::vector<std::string>&);
    std::string (*flags) (const std::vector<Flag>&);
};

std::string reference (const std::vector<Command>& commands, const Style& style)
{
    auto text = style.paragraph (std::string (unitsHelp));

    for (const auto& command : commands)
    {
        auto own = command.flags;
        std::erase_if (own, [&] (const Flag& flag) { return isShared (command, flag); });
        text += style.heading (command.name)
                + style.code ({ std::string (trimmed ("faltung " + command.name + " " + command.synopsis)) })
                + style.paragraph (command.summary + ". " + command.details) + (own.empty() ? "" : style.flags (own))
                + style.code (command.examples);
    }

    auto shared = commands.front().flags;
    std::erase_if (shared, [&] (const Flag& flag) { return ! isShared (commands.front(), flag); });

    for (auto first = shared.begin(); first != shared.end();)
    {
        const auto group = first->group;
        const auto last =
            std::stable_partition (first, shared.end(), [&] (const Flag& flag) { return flag.group == group; });
        text += style.heading ("KERNEL: " + group) + style.flags ({ first, last });
        first = last;
    }

    return text;
}

std::string markdown (const std::vector<Command>& commands)
{
    const Style style { [] (const std::string& text) { return "## " + text + "\n\n"; },
                        [] (const std::string& text) { return text + "\n\n"; },
                        [] (const std::vector<std::string>& lines)
                        { return fmt::format ("```\n{}\n```\n\n", fmt::join (lines, "\n")); },
                        [] (const std::vector<Flag>& flags)
                        {
                            std::string table = "| Flag | Meaning |\n|---|---|\n";

                            for (const auto& flag : flags)
                                table += fmt::format ("| `{}` | {} |\n", replaced (flagSynopsis (flag), '|', "\\|"),
                                                      flag.help);

                            return table + "\n";
                        } };

    return "<!-- The build writes this from the commands' descriptions, as build/generated/commands.md. -->\n\n# "
           "Commands\n\n"
           + reference (commands, style)
           + "[Audio files](files.md) has the formats and the limits, and [Batches](batches.md#json) the JSON keys. "
             "[Shaping](shaping.md) explains what happens to the IR.\n";
}

std::string roff (const std::string& text)
{
    return "\\&" + replaced (replaced (text, '-', "\\-"), '\'', "\\(aq") + "\n";
}

std::string manualPage (const std::vector<Command>& commands)
{
    const Style style { [] (const std::string& text) { return ".SS " + text + "\n"; },
                        [] (const std::string& text) { return ".PP\n" + roff (text); },
                        [] (const std::vector<std::string>& lines)
                        {
                            std::string text;

                            for (const auto& line : lines)
                                text += ".IP \"\" 4\n.B " + roff (line);

                            return text;
                        },
                        [] (const std::vector<Flag>& flags)
                        {
                            std::string text;

                            for (const auto& flag : flags)
                                text += ".TP\n.B " + roff (flagSynopsis (flag)) + roff (flag.help);

                            return text;
                        } };

    return fmt::format (".TH FALTUNG 1 \"\" \"Faltung {}\"\n.nh\n.ad l\n.SH NAME\nfaltung \\- {}\n.SH SYNOPSIS\n.B "
                        "faltung\n.I COMMAND\n\\&...\n.SH DESCRIPTION\n{}"
                        ".SH SEE ALSO\nThe manual in /usr/share/doc/faltung.\n",
                        FALTUNG_VERSION, lowerCase (tagline.substr (0, tagline.size() - 1)),
                        reference (commands, style));
}

/** For bash, and for zsh after `autoload bashcompinit; bashcompinit`. Where it offers nothing, the shell offers files.
 */
std::string completion (const std::vector<Command>& commands)
{
    std::string names, presets, flagsByCommand;
    std::set<std::string> choices;

    for (const auto& preset : builtInPresets())
        presets += preset.name + " ";

    for (const auto& command : commands)
    {
        names += command.name + " ";
        flagsByCommand += fmt::format ("        {}:*:-*) words='--help", command.name);

        for (const auto& flag : command.flags)
        {
            flagsByCommand += " --" + flag.name;

            if (flag.placeholder.find ('|') != std::string::npos && flag.placeholder == lowerCase (flag.placeholder))
                choices.insert (fmt::format ("        *:--{}:*) words='{}' ;;\n", flag.name,
                                             replaced (flag.placeholder, '|', " ")));
        }

        flagsByCommand += "' ;;\n";
    }

    return fmt::format (
        "_faltung() {{\n    local now=${{COMP_WORDS[COMP_CWORD]}} words=\n    case "
        "${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD-1]}}:$now in\n"
        "        *:--preset:*) words='{}' ;;\n{}{}    esac\n    [ \"$COMP_CWORD\" = 1 ] && words='{}--help --version'\n"
        "    COMPREPLY=($(compgen -W \"$words\" -- \"$now\"))\n}}\ncomplete -o default -F _faltung faltung\n",
        presets, fmt::join (choices, ""), flagsByCommand, names);
}

void writeCompressed (const std::string& path, const std::string& text)
{
    auto* file = gzopen (path.c_str(), "wb9");

    if (file == nullptr || gzputs (file, text.c_str()) < 0 || gzclose (file) != Z_OK)
        throw std::runtime_error (path + ": cannot write it");
}
} // namespace
} // namespace faltung

int main (int count, char** words)
try
{
    using namespace faltung;
    const auto folder = std::string (count > 1 ? words[1] : ".") + "/";
    const auto commands = allCommands();

    writeWholeFile (folder + "commands.md", markdown (commands), Overwrite::allowed);
    writeWholeFile (folder + "faltung.bash", completion (commands), Overwrite::allowed);
    writeCompressed (folder + "faltung.1.gz", manualPage (commands));
    return 0;
}
catch (const std::exception& problem)
{
    faltung::printError (problem.what());
    return 1;
}
