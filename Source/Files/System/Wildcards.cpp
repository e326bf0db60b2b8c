#include "Files/System/Wildcards.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/FileSystem.h"

namespace faltung
{
namespace
{
std::string_view withoutFirstLetter (std::string_view utf8)
{
    do
        utf8.remove_prefix (1);
    while (! utf8.empty() && (static_cast<unsigned char> (utf8.front()) & 0xc0) == 0x80);

    return utf8;
}

/** After a mismatch, only the last star needs to take one more letter. */
bool matches (std::string_view pattern, std::string_view name)
{
    std::string_view afterStar, takenUpTo;
    auto hasStar = false;

    while (! name.empty())
    {
        if (pattern.starts_with ('*'))
        {
            afterStar = pattern = pattern.substr (1);
            takenUpTo = name;
            hasStar = true;
        }
        else if (pattern.starts_with ('?') || pattern.starts_with (name.front()))
        {
            name = pattern.starts_with ('?') ? withoutFirstLetter (name) : name.substr (1);
            pattern.remove_prefix (1);
        }
        else if (hasStar)
        {
            name = takenUpTo = withoutFirstLetter (takenUpTo);
            pattern = afterStar;
        }
        else
        {
            return false;
        }
    }

    return pattern.find_first_not_of ('*') == npos;
}

/** The first `known` characters are a path that is taken as it is. */
void expand (const std::string& name, std::size_t known, std::vector<std::string>& found)
{
    const auto wildcard = name.find_first_of ("*?", known);

    if (wildcard == npos)
    {
        if (kindOf (toPath (name)) != FileKind::missing)
            found.push_back (name);

        return;
    }

    // npos + 1 is 0. The colon ends a drive, as in C:*.wav.
    const auto first = name.find_last_of ("/\\:", wildcard) + 1;
    const auto last = std::min (name.find_first_of ("/\\", wildcard), name.size());
    const auto folder = name.substr (0, first), pattern = comparableName (name.substr (first, last - first));
    std::error_code ignored;

    for (const auto& entry : listFolder (toPath (folder.empty() ? "." : folder), ignored))
        if (matches (pattern, comparableName (entry.name))
            && (pattern.starts_with ('.') || ! entry.name.starts_with ('.')))
            expand (folder + entry.name + name.substr (last), first + entry.name.size(), found);
}
} // namespace

std::vector<std::string> expandWildcards (const std::string& name)
{
    const std::size_t prefix = name.starts_with (R"(\\?\)") ? 4 : 0;

    if (name.find_first_of ("*?", prefix) == npos)
        return { name };

    std::vector<std::string> found;
    expand (name, prefix, found);

    if (found.empty())
        throw Error ("{}: no file matches it; check the path", name);

    return found;
}
} // namespace faltung
