#include "Files/System/FileSystem.h"
#include "Settings/Quantity.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <sys/stat.h>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
std::optional<FileId> idFrom (const struct stat& status)
{
    return S_ISREG (status.st_mode) ? std::optional<FileId> ({ status.st_dev, status.st_ino }) : std::nullopt;
}

FileKind kindFrom (fs::file_status status)
{
    if (! fs::exists (status))
        return FileKind::missing;

    return fs::is_regular_file (status) ? FileKind::regular
                                        : (fs::is_directory (status) ? FileKind::folder : FileKind::other);
}
} // namespace

fs::path toPath (std::string_view utf8)
{
    return utf8;
}

std::string toUtf8 (const fs::path& path)
{
    return path.native();
}

FileKind kindOf (const fs::path& path)
{
    std::error_code ignored;
    return kindFrom (fs::status (path, ignored));
}

bool isLink (const fs::path& path)
{
    std::error_code ignored;
    return fs::is_symlink (path, ignored);
}

std::uint64_t sizeOf (const fs::path& path)
{
    std::error_code problem;
    const auto bytes = fs::file_size (path, problem);
    return problem ? 0 : bytes;
}

std::optional<FileId> idOf (const fs::path& path)
{
    struct stat status = {};
    return ::stat (path.c_str(), &status) == 0 ? idFrom (status) : std::nullopt;
}

std::optional<FileId> idOfStandard (int descriptor)
{
    struct stat status = {};
    return ::fstat (descriptor, &status) == 0 ? idFrom (status) : std::nullopt;
}

std::vector<FolderEntry> listFolder (const fs::path& folder, std::error_code& problem)
{
    std::vector<FolderEntry> entries;

    // The listing itself mostly knows a regular file, which saves asking for each.
    for (fs::directory_iterator entry (folder, problem), end; ! problem && entry != end; entry.increment (problem))
    {
        std::error_code ignored;
        entries.push_back ({ toUtf8 (entry->path().filename()), entry->is_regular_file (ignored)
                                                                    ? FileKind::regular
                                                                    : kindFrom (entry->status (ignored)) });
    }

    std::sort (entries.begin(), entries.end());
    return entries;
}

fs::path absolutePath (const fs::path& path)
{
    std::error_code problem;
    const auto absolute = fs::absolute (path.empty() ? "." : path, problem);
    return problem ? path : absolute;
}

fs::path resolvedPath (const fs::path& path)
{
    std::error_code problem;
    auto absolute = absolutePath (path);

    // weakly_canonical() would stop at a link that leads to nothing yet.
    for (int hops = 0; hops < 40 && isLink (absolute); ++hops)
        absolute = absolute.parent_path() / fs::read_symlink (absolute, problem);

    const auto canonical = fs::weakly_canonical (absolute, problem);
    const auto result = problem ? absolute.lexically_normal() : canonical;
    return result.has_filename() ? result : result.parent_path();
}

std::string comparableName (std::string_view name)
{
#ifdef __APPLE__
    return lowerCase (name);
#else
    return std::string (name);
#endif
}

std::optional<std::string> nameForFopen (const fs::path& path)
{
    return path.native();
}

std::error_code makeFolders (const fs::path& path)
{
    std::error_code problem;
    fs::create_directories (path, problem);
    return problem;
}

void removeFile (const fs::path& path) noexcept
{
    std::error_code ignored;
    fs::remove (path, ignored);
}

std::error_code checkWritable (const fs::path& folder)
{
    const auto isWritable = ::faccessat (AT_FDCWD, absolutePath (folder).c_str(), W_OK | X_OK, AT_EACCESS) == 0;
    return { isWritable ? 0 : errno, std::generic_category() };
}

std::error_code moveOver (const fs::path& from, const fs::path& to)
{
    std::error_code problem;
    fs::rename (from, to, problem);
    return problem;
}
} // namespace faltung
