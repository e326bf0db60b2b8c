#include "Files/FilterSets/Jconvolver.h"

#include "Engine/faltung/Kernel.h"
#include "Files/FilterSets/Members.h"
#include "Settings/Quantity.h"

#include <utility>

namespace faltung
{
namespace
{
using Entry = FilterSet::Entry;

constexpr double mostFrames = 4e9, mostGain = 1e12, mostHilbertTaps = 65536;

/** What a name may mean: as jconvolver reads it, and as someone wrote it who escaped neither spaces nor backslashes. */
std::vector<std::string> spellingsOf (std::string_view rest)
{
    const auto quote = rest.front() == '"' || rest.front() == '\'' ? rest.front() : '\0';
    std::string word;
    std::size_t at = quote != 0 ? 1 : 0;

    for (; at < rest.size() && (quote != 0 ? rest[at] != quote : rest[at] != ' ' && rest[at] != '\t'); ++at)
        word += rest[rest[at] == '\\' && quote != '\'' && at + 1 < rest.size() ? ++at : at];

    const auto comment = std::min (rest.find (" #", at), rest.find ("\t#", at));
    const std::string whole (quote != 0 ? rest.substr (1, rest.find (quote, 1) - 1)
                                        : trimmed (rest.substr (0, comment)));
    return whole == word ? std::vector { word } : std::vector { word, whole };
}

class JconvolverParser
{
public:
    explicit JconvolverParser (const std::string& name) { set.name = name; }

    FilterSet parse (std::string_view text)
    {
        for (const auto& numbered : filledLines (text))
        {
            std::tie (line, rest) = numbered;

            if (! rest.starts_with ('#'))
                obey (takeWord (rest));
        }

        if (set.inputs == 0)
            throw Error ("{}: it has no /convolver/new, so it is no jconvolver configuration", set.name);

        return std::move (set);
    }

private:
    void obey (std::string_view command)
    {
        if (command == "/input/name" || command == "/output/name" || command.starts_with ("/jack/"))
            return;

        if (command == "/cd")
        {
            folders = within (names ("the folder"));
            folders = { folders.front(), folders.back() };
            return;
        }

        if (command == "/convolver/new")
            return begin();

        if (command != "/impulse/read" && command != "/impulse/dirac" && command != "/impulse/hilbert"
            && command != "/impulse/copy")
            set.refuse (line,
                        fmt::format ("{} is no command of jconvolver; a comment begins with #", excerpt (command)));

        if (set.inputs == 0)
            set.refuse (line, "/convolver/new has to come first");

        const auto target = path();

        if (command == "/impulse/copy")
            set.copies[target] = { line, path() };
        else
            addEntry (command, target);

        if (! rest.empty() && ! rest.starts_with ('#'))
            set.refuse (line,
                        fmt::format ("{} is more than {} takes; a comment begins with #", excerpt (rest), command));
    }

    // The partition size and the density are hints for jconvolver's own plan.
    void begin()
    {
        if (set.inputs > 0)
            set.refuse (line, "/convolver/new is there twice; remove one");

        set.inputs = whole ("the number of inputs", 1, Kernel::maxChannels);
        set.outputs = whole ("the number of outputs", 1, Kernel::maxChannels);
        whole ("the partition size", 0, mostFrames);
        set.mostFrames = whole ("the longest length", 1, mostFrames);
    }

    void addEntry (std::string_view command, Path target)
    {
        Entry entry { Entry::Kind::dirac, line, target };
        entry.gain = set.number (line, takeWord (rest), "the gain", -mostGain, mostGain);
        entry.delay = whole ("the delay", 0, mostFrames);

        if (command == "/impulse/hilbert")
        {
            entry.kind = Entry::Kind::hilbert;
            entry.length = whole ("the length", 4, mostHilbertTaps);

            if (entry.delay < entry.length / 2)
                set.refuse (line, "a Hilbert filter's delay has to be at least half its length");

            entry.delay -= entry.length / 2;
        }
        else if (command == "/impulse/read")
        {
            entry.kind = Entry::Kind::read;
            entry.offset = whole ("the offset", 0, mostFrames);
            entry.length = whole ("the length", 0, mostFrames);
            entry.channel = whole ("the channel", 1, 4096) - 1;
            entry.member = set.memberFor ({ line, within (names ("the file")) });
        }

        set.add (entry);
    }

    std::size_t whole (std::string_view what, double least, double most)
    {
        return set.wholeNumber (line, takeWord (rest), what, least, most);
    }

    Path path()
    {
        return { whole ("the input", 1, static_cast<double> (set.inputs)) - 1,
                 whole ("the output", 1, static_cast<double> (set.outputs)) - 1 };
    }

    std::vector<std::string> names (std::string_view what)
    {
        if (rest.empty())
            set.refuse (line, fmt::format ("{} is missing", what));

        return spellingsOf (std::exchange (rest, {}));
    }

    /** Puts each spelling of the last /cd folder in front of each of these spellings. */
    std::vector<std::string> within (const std::vector<std::string>& spellings) const
    {
        std::vector<std::string> all;

        for (const auto& folder : folders)
            for (const auto& spelling : spellings)
                all.push_back (folder.empty() || isRooted (spelling) ? spelling
                                                                     : fmt::format ("{}/{}", folder, spelling));

        if (all.back().size() > longestMemberName)
            set.refuse (line, "the name is too long for a file's");

        return all;
    }

    FilterSet set;
    std::size_t line = 0;
    std::string_view rest;
    std::vector<std::string> folders { "" };
};
} // namespace

FilterSet parseJconvolver (std::string_view text, const std::string& name)
{
    return JconvolverParser (name).parse (text);
}

std::string jconvolverText (const ImpulseResponse& ir, const std::string& audioFile)
{
    const auto& set = *ir.filterSet;
    auto text = fmt::format ("/convolver/new {} {} 256 {}\n", set.inputs, set.outputs, ir.frames());
    std::string escaped;

    for (const auto letter : audioFile)
        escaped.append (std::string_view (" \t\\\"'#").find (letter) != std::string_view::npos ? 1 : 0, '\\') += letter;

    for (std::size_t c = 0; c < set.paths.size(); ++c)
        text += fmt::format ("/impulse/read {} {} 1 0 0 0 {} {}\n", set.paths[c].input + 1, set.paths[c].output + 1,
                             c + 1, escaped);

    return text;
}
} // namespace faltung
