#pragma once

#include "Files/System/FileSystem.h"

#include <functional>

namespace faltung
{
/** Goes through a folder and all below it, in an order that depends on the names alone. Links are followed, but not in
    circles. Each action gets a path, and the same from the folder on.
*/
struct FolderWalk
{
    using Path = std::filesystem::path;

    std::function<void (const Path&, const Path& relative)> onFile;
    std::function<void (const Path&, const Path& relative, std::error_code)> onUnlistedFolder;

    /** Resolved paths of folders that are passed over, unless the walk begins there. */
    std::vector<Path> excluded;

    void through (const Path& folder) const;
};
} // namespace faltung
