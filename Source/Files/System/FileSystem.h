#pragma once

#include "Files/System/Paths.h"

#include <optional>
#include <utility>
#include <vector>

/** All that is asked of the file system by name. std::filesystem is used only to take paths apart and put them
   together: on Windows, MinGW's knows neither links, network paths nor those past 260 characters.
*/
namespace faltung
{
enum class FileKind : std::uint8_t
{
    missing, ///< It does not exist, or cannot be examined.
    regular,
    folder,
    other ///< A pipe or a device.
};

/** Follows links. */
FileKind kindOf (const std::filesystem::path&);
bool isLink (const std::filesystem::path&);

/** 0 if it cannot be told. */
std::uint64_t sizeOf (const std::filesystem::path&);

/** A device and a file's number on it, which are the same under all of the file's names. */
using FileId = std::pair<std::uint64_t, std::uint64_t>;

/** Follows links. Nothing unless it is a regular file. */
std::optional<FileId> idOf (const std::filesystem::path&);

/** The file that the standard input (0) or output (1) is redirected to, if it is a regular one. */
std::optional<FileId> idOfStandard (int descriptor);

inline bool areOneFile (const std::filesystem::path& a, const std::filesystem::path& b)
{
    const auto id = idOf (a);
    return id && id == idOf (b);
}

struct FolderEntry
{
    std::string name;
    FileKind kind = FileKind::missing;

    bool operator< (const FolderEntry& other) const { return name < other.name; }
};

/** Sorted by the names' bytes, which is the same on every system. After a problem it returns what could be listed. */
std::vector<FolderEntry> listFolder (const std::filesystem::path&, std::error_code& problem);

std::filesystem::path absolutePath (const std::filesystem::path&);

/** Absolute, with no links as far as it exists, and with no separator at its end. */
std::filesystem::path resolvedPath (const std::filesystem::path&);

/** The same for two names that the system's usual file system takes for one: Windows and macOS ignore letter case. */
std::string comparableName (std::string_view);

/** A name by which a C library can open the file. On Windows there may be none, since fopen() takes no Unicode. */
std::optional<std::string> nameForFopen (const std::filesystem::path&);

/** Makes the folder and its parents. An existing folder is no error. */
std::error_code makeFolders (const std::filesystem::path&);
void removeFile (const std::filesystem::path&) noexcept;

/** Why no file could be made in a folder that exists. */
std::error_code checkWritable (const std::filesystem::path& folder);

/** Renames in one step. A file that was there is replaced. */
std::error_code moveOver (const std::filesystem::path& from, const std::filesystem::path& to);
} // namespace faltung
