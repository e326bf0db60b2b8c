#include "Files/System/FileSystem.h"
#include "Files/System/Win32.h"

#include <algorithm>
#include <optional>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
constexpr std::wstring_view longPrefix = LR"(\\?\)", longNetworkPrefix = LR"(\\?\UNC\)";

bool isDevice (const std::wstring& fullName)
{
    return fullName.rfind (LR"(\\.\)", 0) == 0;
}

/** Calls a Win32 function that returns the size it needs when its buffer is too small. Empty if it fails. */
template <typename Fill>
std::wstring textFrom (Fill&& fill)
{
    std::wstring text (MAX_PATH, L'\0');
    DWORD length = 0;

    while ((length = fill (text.data(), static_cast<DWORD> (text.size()))) >= text.size())
        text.resize (length + 1);

    text.resize (length);
    return text;
}

fs::path withoutLongPrefix (const std::wstring& name)
{
    if (name.starts_with (longNetworkPrefix))
        return LR"(\\)" + name.substr (longNetworkPrefix.size());

    return name.starts_with (longPrefix) ? name.substr (longPrefix.size()) : name;
}

/** Follows links, takes folders too, and is in nobody's way. */
WindowsHandle openToAsk (const fs::path& path)
{
    return openHandle (path, 0, shareAll, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

std::optional<BY_HANDLE_FILE_INFORMATION> factsOf (const fs::path& path)
{
    BY_HANDLE_FILE_INFORMATION facts {};
    const auto handle = isDevice (systemName (path)) ? nullptr : openToAsk (path);
    return handle && GetFileInformationByHandle (handle.get(), &facts) != 0 ? std::optional (facts) : std::nullopt;
}

std::optional<FileId> idFrom (const BY_HANDLE_FILE_INFORMATION& facts)
{
    const FileId id { facts.dwVolumeSerialNumber, std::uint64_t { facts.nFileIndexHigh } << 32 | facts.nFileIndexLow };
    return (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) == 0 ? std::optional (id) : std::nullopt;
}

FileKind kindFrom (DWORD attributes, const fs::path& path)
{
    if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0)
    {
        const auto facts = factsOf (path);
        attributes = facts ? facts->dwFileAttributes : INVALID_FILE_ATTRIBUTES;
    }

    if (attributes == INVALID_FILE_ATTRIBUTES)
        return FileKind::missing;

    return (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::folder : FileKind::regular;
}
} // namespace

std::wstring systemName (const fs::path& path)
{
    auto full = absolutePath (path).native();

    if (full.starts_with (longPrefix) || isDevice (full))
        return full;

    return full.starts_with (LR"(\\)") ? std::wstring (longNetworkPrefix) + full.substr (2)
                                       : std::wstring (longPrefix) + full;
}

std::error_code lastProblem()
{
    const auto nearest = [] (DWORD problem)
    {
        switch (problem)
        {
            case ERROR_FILE_NOT_FOUND:
            case ERROR_PATH_NOT_FOUND:
            case ERROR_INVALID_NAME:
            case ERROR_INVALID_DRIVE:
            case ERROR_BAD_NETPATH:
            case ERROR_BAD_NET_NAME: return std::errc::no_such_file_or_directory;
            case ERROR_DIRECTORY: return std::errc::not_a_directory;
            case ERROR_ACCESS_DENIED:
            case ERROR_WRITE_PROTECT: return std::errc::permission_denied;
            case ERROR_SHARING_VIOLATION:
            case ERROR_LOCK_VIOLATION: return std::errc::device_or_resource_busy;
            case ERROR_FILE_EXISTS:
            case ERROR_ALREADY_EXISTS: return std::errc::file_exists;
            case ERROR_DISK_FULL:
            case ERROR_HANDLE_DISK_FULL: return std::errc::no_space_on_device;
            case ERROR_FILENAME_EXCED_RANGE: return std::errc::filename_too_long;
            case ERROR_BROKEN_PIPE:
            case ERROR_NO_DATA:
            case ERROR_PIPE_NOT_CONNECTED: return std::errc::broken_pipe;
            default: return std::errc::io_error;
        }
    };

    return std::make_error_code (nearest (GetLastError()));
}

WindowsHandle openHandle (const fs::path& path, DWORD access, DWORD sharing, DWORD creation, DWORD flags,
                          SECURITY_ATTRIBUTES* security)
{
    const auto name = systemName (path);
    auto* handle = CreateFileW (name.c_str(), access, sharing, security, creation, flags, nullptr);
    return WindowsHandle (handle == INVALID_HANDLE_VALUE ? nullptr : handle); // NOLINT(performance-no-int-to-ptr)
}

// Unlike the standard library, these never throw: what is no character is replaced.
fs::path toPath (std::string_view utf8)
{
    std::wstring wide (utf8.size(), L'\0');
    const auto size = static_cast<int> (utf8.size());
    wide.resize (static_cast<std::size_t> (MultiByteToWideChar (CP_UTF8, 0, utf8.data(), size, wide.data(), size)));
    return wide;
}

std::string toUtf8 (const fs::path& path)
{
    const auto size = static_cast<int> (path.native().size());
    std::string utf8 (3 * path.native().size(), '\0');
    utf8.resize (static_cast<std::size_t> (
        WideCharToMultiByte (CP_UTF8, 0, path.c_str(), size, utf8.data(), 3 * size, nullptr, nullptr)));
    return utf8;
}

FileKind kindOf (const fs::path& path)
{
    const auto name = systemName (path);
    return isDevice (name) ? FileKind::other : kindFrom (GetFileAttributesW (name.c_str()), path);
}

bool isLink (const fs::path& path)
{
    const auto attributes = GetFileAttributesW (systemName (path).c_str());
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0;
}

std::uint64_t sizeOf (const fs::path& path)
{
    const auto facts = factsOf (path);
    return facts ? std::uint64_t { facts->nFileSizeHigh } << 32 | facts->nFileSizeLow : 0;
}

std::optional<FileId> idOf (const fs::path& path)
{
    const auto facts = factsOf (path);
    return facts ? idFrom (*facts) : std::nullopt;
}

std::optional<FileId> idOfStandard (int descriptor)
{
    BY_HANDLE_FILE_INFORMATION facts {};
    auto* handle = GetStdHandle (descriptor == 0 ? STD_INPUT_HANDLE : STD_OUTPUT_HANDLE);
    return GetFileType (handle) == FILE_TYPE_DISK && GetFileInformationByHandle (handle, &facts) != 0 ? idFrom (facts)
                                                                                                      : std::nullopt;
}

std::vector<FolderEntry> listFolder (const fs::path& folder, std::error_code& problem)
{
    const auto name = systemName (folder);
    WIN32_FIND_DATAW found {};
    auto* first = FindFirstFileExW ((name + (name.ends_with (L'\\') ? L"*" : L"\\*")).c_str(), FindExInfoBasic, &found,
                                    FindExSearchNameMatch, nullptr, FIND_FIRST_EX_LARGE_FETCH);

    // The root of an empty drive has not even its dots.
    if (first == INVALID_HANDLE_VALUE) // NOLINT(performance-no-int-to-ptr)
    {
        problem = GetLastError() == ERROR_FILE_NOT_FOUND ? std::error_code() : lastProblem();
        return {};
    }

    const std::unique_ptr<void, decltype (&FindClose)> search (first, FindClose);
    std::vector<FolderEntry> entries;

    do
    {
        // Those that are both are Windows's own, such as the recycle bin.
        constexpr DWORD hiddenAndSystem = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM;

        if (const fs::path entry (found.cFileName);
            entry != "." && entry != ".." && (found.dwFileAttributes & hiddenAndSystem) != hiddenAndSystem)
            entries.push_back ({ toUtf8 (entry), kindFrom (found.dwFileAttributes, folder / entry) });
    } while (FindNextFileW (search.get(), &found) != 0);

    problem = GetLastError() == ERROR_NO_MORE_FILES ? std::error_code() : lastProblem();
    std::sort (entries.begin(), entries.end());
    return entries;
}

fs::path absolutePath (const fs::path& path)
{
    const auto full = textFrom ([&] (wchar_t* text, DWORD room)
                                { return GetFullPathNameW (path.empty() ? L"." : path.c_str(), room, text, nullptr); });

    // Without its backslash, the long form of a drive names the volume and not its root.
    if (full.starts_with (longPrefix) && full.ends_with (L':'))
        return full + L'\\';

    return full.empty() ? path : fs::path (full);
}

fs::path resolvedPath (const fs::path& path)
{
    auto absolute = withoutLongPrefix (absolutePath (path).native());

    if (const auto handle = isDevice (absolute.native()) ? nullptr : openToAsk (absolute))
    {
        const auto real = textFrom ([&] (wchar_t* text, DWORD room)
                                    { return GetFinalPathNameByHandleW (handle.get(), text, room, 0); });
        absolute = real.empty() ? absolute : withoutLongPrefix (real);
    }
    else if (absolute.has_filename() && absolute.parent_path().has_relative_path())
    {
        return resolvedPath (absolute.parent_path()) / absolute.filename();
    }

    return absolute.has_filename() ? absolute : absolute.parent_path();
}

std::string comparableName (std::string_view name)
{
    auto wide = toPath (name).make_preferred().native();
    const auto size = static_cast<int> (wide.size());
    LCMapStringEx (LOCALE_NAME_INVARIANT, LCMAP_UPPERCASE, wide.data(), size, wide.data(), size, nullptr, nullptr, 0);
    return toUtf8 (wide);
}

std::optional<std::string> nameForFopen (const fs::path& path)
{
    const auto shortName = textFrom ([&] (wchar_t* text, DWORD size)
                                     { return GetShortPathNameW (systemName (path).c_str(), text, size); });

    for (const auto& name : { path.native(), withoutLongPrefix (shortName).native() })
    {
        std::string narrow (MAX_PATH, '\0');
        BOOL isLossy = FALSE;
        const auto isUtf8 = GetACP() == CP_UTF8;
        const auto size = WideCharToMultiByte (CP_ACP, isUtf8 ? 0 : WC_NO_BEST_FIT_CHARS, name.c_str(), -1,
                                               narrow.data(), MAX_PATH, nullptr, isUtf8 ? nullptr : &isLossy);

        if (size > 1 && isLossy == FALSE)
            return narrow.substr (0, static_cast<std::size_t> (size - 1));
    }

    return std::nullopt;
}

std::error_code makeFolders (const fs::path& path)
{
    if (kindOf (path) == FileKind::folder)
        return {};

    if (const auto above = path.parent_path(); above.has_relative_path() && kindOf (above) == FileKind::missing)
        makeFolders (above);

    if (CreateDirectoryW (systemName (path).c_str(), nullptr) != 0)
        return {};

    // Another thread may have been first.
    const auto problem = lastProblem();
    return kindOf (path) == FileKind::folder ? std::error_code() : problem;
}

void removeFile (const fs::path& path) noexcept
{
    DeleteFileW (systemName (path).c_str());
}

std::error_code checkWritable (const fs::path& folder)
{
    return openHandle (absolutePath (folder), FILE_ADD_FILE, shareAll, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS)
               ? std::error_code()
               : lastProblem();
}

std::error_code moveOver (const fs::path& from, const fs::path& to)
{
    const auto source = systemName (from), target = systemName (to);

    // A file that is open can be neither moved nor replaced. Virus scanners and indexers open every new one for a
    // moment.
    for (DWORD pause = 1; MoveFileExW (source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING) == 0; pause *= 2)
    {
        const auto problem = lastProblem();
        const auto attributes = GetFileAttributesW (target.c_str());
        const auto isWritable = attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY) == 0;

        if (problem != std::errc::device_or_resource_busy && ! (problem == std::errc::permission_denied && isWritable))
            return problem;

        if (pause > 512)
            return std::make_error_code (std::errc::device_or_resource_busy);

        Sleep (pause);
    }

    return {};
}
} // namespace faltung
