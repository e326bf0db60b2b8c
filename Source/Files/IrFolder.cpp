#include "Files/IrFolder.h"

#include "Files/Audio/AudioReader.h"
#include "Files/FilterSets/SetFiles.h"
#include "Files/IrFiles.h"
#include "Files/OtherTools.h"
#include "Files/RawIr.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

namespace faltung
{
namespace
{
bool isDigit (char c)
{
    return c >= '0' && c <= '9';
}

bool isUpper (char c)
{
    return c >= 'A' && c <= 'Z';
}

bool isLetter (char c)
{
    return isUpper (c) || (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
}

/** The runs of letters before the extension, as where each begins and how long it is. HallL has two. */
std::vector<std::pair<std::size_t, std::size_t>> wordsOf (const std::string& name)
{
    std::vector<std::pair<std::size_t, std::size_t>> words;

    for (std::size_t at = 0, end = std::min (name.rfind ('.'), name.size()); at < end; ++at)
    {
        if (! isLetter (name[at]))
            continue;

        if (at == 0 || ! isLetter (name[at - 1]) || (isUpper (name[at]) && ! isUpper (name[at - 1])))
            words.emplace_back (at, 0);

        ++words.back().second;
    }

    return words;
}

/** Moves the names that make whole sets with these tags from `names` to `sets`. */
void takeSets (std::set<std::string>& names, const std::vector<std::string_view>& tags, std::vector<IrSet>& sets)
{
    std::map<std::pair<std::string, std::string>, std::vector<std::string>> byRest;

    for (const auto& name : names)
    {
        for (const auto& [at, length] : wordsOf (name))
        {
            if (const auto tag = std::find (tags.begin(), tags.end(), lowerCase (name.substr (at, length)));
                tag != tags.end())
            {
                auto& files = byRest[{ name.substr (0, at), name.substr (at + length) }];
                files.resize (tags.size());
                files[static_cast<std::size_t> (tag - tags.begin())] = name;
            }
        }
    }

    // The last word first: in "Source L mic L", the microphones are the channels.
    for (auto found = byRest.rbegin(); found != byRest.rend(); ++found)
    {
        const auto& [before, after] = found->first;
        std::vector<std::string> written;

        for (const auto& file : found->second)
            if (names.contains (file))
                written.push_back (file.substr (before.size(), file.size() - before.size() - after.size()));

        if (written.size() < tags.size())
            continue;

        sets.push_back ({ fmt::format ("{}[{}]{}", before, fmt::join (written, " "), after), found->second });

        for (const auto& file : found->second)
            names.erase (file);
    }
}
} // namespace

bool mayBeIr (const std::string& name)
{
    const auto extension = extensionOf (name);
    const auto isNumbers = extension == "txt" || extension == "csv" || extension == "npy" || rawPacking (name);
    return (isNumbers || hasAudioExtension (name)) && ! name.starts_with ('.');
}

std::string listingKey (std::string_view name)
{
    constexpr std::size_t digits = 10;
    std::string key;

    for (std::size_t at = 0; at < name.size(); ++at)
    {
        if (isDigit (name[at]) && (at == 0 || ! isDigit (name[at - 1])))
            key.append (digits
                            - std::min (digits, std::min (name.find_first_not_of ("0123456789", at), name.size()) - at),
                        '0');

        key += name[at];
    }

    return lowerCase (key) + '\0' + std::string (name);
}

std::vector<IrSet> irSets (const std::vector<FolderEntry>& entries)
{
    std::set<std::string> names;
    std::vector<IrSet> sets;

    for (const auto& [name, kind] : entries)
        if (kind == FileKind::regular && mayBeIr (name))
            names.insert (name);
        else if (kind == FileKind::regular && (hasFilterSetExtension (name) || extensionOf (name) == "sofa")
                 && ! name.starts_with ('.'))
            sets.push_back ({ name, { name } });

    takeSets (names, { "ll", "lr", "rl", "rr" }, sets);
    takeSets (names, { "l", "r" }, sets);
    takeSets (names, { "left", "right" }, sets);

    for (const auto& name : names)
        sets.push_back ({ name, { name } });

    std::map<std::string, IrSet> inOrder;

    for (auto& set : sets)
        inOrder[listingKey (set.files.front())] = std::move (set);

    sets.clear();

    for (auto& entry : inOrder)
        sets.push_back (std::move (entry.second));

    return sets;
}

std::string describeSet (const std::filesystem::path& folder, const IrSet& set)
try
{
    constexpr std::uint64_t mostTextIrBytes = 8 << 20;
    std::size_t channels = 0;
    double frames = 0, rate = 0;

    for (const auto& name : set.files)
    {
        const auto path = folder / toPath (name);

        if (extensionOf (name) == "sofa")
            return "SOFA";

        if (const auto filters = readFilterSet (toUtf8 (path)))
            return fmt::format ("{} in, {} out", filters->inputs, filters->outputs);

        if (hasAudioExtension (name) && ! rawPacking (name))
        {
            const AudioReader reader (InputFile (toUtf8 (path)));
            channels += reader.format().channels;
            frames = std::max (frames, static_cast<double> (reader.expectedFrames().value_or (0)));
            rate = reader.format().rate;
        }
        else if (sizeOf (path) <= mostTextIrBytes)
        {
            Warnings ignored;
            const auto ir = readIr (toUtf8 (path), {}, ignored);
            channels += ir.channels.size();
            frames = std::max (frames, static_cast<double> (ir.frames()));
            rate = ir.rate;
        }
    }

    const auto length =
        rate > 0 ? describeSeconds (frames / rate) : counted (static_cast<std::uint64_t> (frames), "tap");
    return channels == 0 ? "" : fmt::format ("{}{} ch", frames > 0 ? length + ", " : "", channels);
}
catch (const IsEqualizer&)
{
    return "Equalizer";
}
} // namespace faltung
