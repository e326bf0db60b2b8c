#include "Files/System/FolderWalk.h"

#include <algorithm>

namespace faltung
{
namespace
{
using Path = FolderWalk::Path;

void visit (const FolderWalk& walk, const Path& folder, const Path& relative, std::vector<Path>& ancestors)
{
    const auto real = resolvedPath (folder);

    if (std::count (ancestors.begin(), ancestors.end(), real) > 0
        || (! ancestors.empty() && std::count (walk.excluded.begin(), walk.excluded.end(), real) > 0))
        return;

    std::error_code problem;
    const auto entries = listFolder (folder, problem);

    if (problem)
        walk.onUnlistedFolder (folder, relative, problem);

    ancestors.push_back (real);

    for (const auto& [name, kind] : entries)
    {
        if (kind == FileKind::folder)
            visit (walk, folder / toPath (name), relative / toPath (name), ancestors);
        else if (kind != FileKind::other)
            walk.onFile (folder / toPath (name), relative / toPath (name));
    }

    ancestors.pop_back();
}
} // namespace

void FolderWalk::through (const Path& folder) const
{
    std::vector<Path> ancestors;
    visit (*this, folder, {}, ancestors);
}
} // namespace faltung
