#include "Files/FilterSets/Members.h"

#include "Files/System/FileSystem.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
/** Finds files whatever the letter case of their names, and lists each folder only once. */
class CaselessFinder
{
public:
    /** Nothing unless it is a regular file. */
    std::optional<fs::path> find (fs::path found, const fs::path& relative)
    {
        for (const auto& part : relative)
        {
            const auto folder = std::exchange (found, found / part);

            if (kindOf (found) != FileKind::missing)
                continue;

            const auto& names = namesIn (folder);
            const auto match = names.find (lowerCase (toUtf8 (part)));

            if (match == names.end())
                return std::nullopt;

            found = folder / toPath (match->second);
        }

        return kindOf (found) == FileKind::regular ? std::optional (found) : std::nullopt;
    }

private:
    using Names = std::map<std::string, std::string>; ///< By their lower case.

    const Names& namesIn (const fs::path& folder)
    {
        const auto [place, isNew] = folders.try_emplace (folder.lexically_normal());
        std::error_code ignored;

        for (const auto& entry :
             isNew ? listFolder (folder.empty() ? "." : folder, ignored) : std::vector<FolderEntry>())
            place->second.try_emplace (lowerCase (entry.name), entry.name);

        return place->second;
    }

    std::map<fs::path, Names> folders;
};

std::string withSlashes (std::string name)
{
    std::replace (name.begin(), name.end(), '\\', '/');
    return name;
}

/** A way from the set's own folder that leads nowhere must not lead to a file of the same name for another rate. */
bool mayShorten (const std::string& spelling)
{
    const auto name = withSlashes (spelling);
    return isRooted (name) || name.starts_with ("../") || name.starts_with ("~/");
}

std::string findMember (const FilterSet& set, const FilterSet::Member& member, CaselessFinder& finder)
{
    const auto folder = toPath (set.name).parent_path();

    for (const auto& spelling : member.spellings)
        if (const auto path = isRooted (spelling) ? toPath (spelling) : folder / toPath (spelling);
            kindOf (path) == FileKind::regular)
            return toUtf8 (path);

    for (const auto& spelling : member.spellings)
    {
        const auto name = withSlashes (spelling);

        for (std::string_view rest = name; ! rest.empty();)
        {
            if (const auto found = isRooted (rest) ? std::nullopt : finder.find (folder, toPath (rest)))
                return toUtf8 (*found);

            const auto slash = rest.find ('/');
            rest.remove_prefix (mayShorten (name) && slash != std::string_view::npos ? slash + 1 : rest.size());
        }
    }

    set.refuse (
        member.line,
        fmt::format ("the file '{}' is missing; put it there, or fix its name, which counts from the set's folder",
                     member.spellings.back()));
}
} // namespace

bool isRooted (std::string_view name)
{
    return name.starts_with ('/') || name.starts_with ('\\') || (name.size() > 2 && name[1] == ':');
}

std::vector<std::string> findMembers (const FilterSet& set)
{
    CaselessFinder finder;
    std::vector<std::string> files;
    std::map<std::string, const FilterSet::Member*> firstUse;
    const auto plainName = [] (const FilterSet::Member& member)
    { return toPath (lowerCase (withSlashes (member.spellings.back()))).lexically_normal(); };

    for (const auto& member : set.members)
    {
        const auto& file = files.emplace_back (findMember (set, member, finder));
        const auto& other = *firstUse.try_emplace (file, &member).first->second;

        if (mayShorten (member.spellings.back()) && mayShorten (other.spellings.back())
            && plainName (member) != plainName (other))
            set.refuse (member.line, fmt::format ("'{}' is missing, and {} already stands for the file of line {}; "
                                                  "keep each in its own folder beside the set",
                                                  member.spellings.back(), file, other.line));
    }

    return files;
}
} // namespace faltung
