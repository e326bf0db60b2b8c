#include "Files/System/Descriptors.h"
#include "Files/System/FileSystem.h"
#include "Files/System/Win32.h"

#include <fcntl.h>
#include <io.h>

#include <array>
#include <atomic>
#include <cerrno>

// The C runtime only numbers the handles. Its own calls would translate line ends, and report a closed pipe as EINVAL.
namespace faltung::descriptors
{
namespace
{
HANDLE handleOf (int descriptor)
{
    return reinterpret_cast<HANDLE> (_get_osfhandle (descriptor)); // NOLINT(performance-no-int-to-ptr)
}

int failure()
{
    errno = lastProblem().value();
    return -1;
}

int adopt (WindowsHandle handle)
{
    return handle ? _open_osfhandle (reinterpret_cast<std::intptr_t> (handle.release()), _O_NOINHERIT) : failure();
}
} // namespace

int openToRead (const std::string& name)
{
    const auto descriptor = adopt (openHandle (toPath (name), GENERIC_READ, shareAll, OPEN_EXISTING));

    if (const auto problem = errno; descriptor < 0)
        errno = kindOf (toPath (name)) == FileKind::folder ? EISDIR : problem;

    return descriptor;
}

int openToWrite (const std::string& name)
{
    return adopt (openHandle (toPath (name), GENERIC_WRITE, shareAll, OPEN_EXISTING));
}

int copyStandard (int descriptor)
{
    return _dup (descriptor);
}

int createLocked (const std::string& path, const std::string& replaced)
{
    const auto file = toPath (path);
    const auto name = systemName (file);

    // A file that was removed keeps its name for as long as a virus scanner has it open, and cannot even be looked at.
    for (DWORD pause = 1; pause <= 512 && GetFileAttributesW (name.c_str()) == INVALID_FILE_ATTRIBUTES
                          && GetLastError() == ERROR_ACCESS_DENIED;
         pause *= 2)
        Sleep (pause);

    const auto old = systemName (toPath (replaced));
    DWORD size = 0;
    GetFileSecurityW (old.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
    std::vector<std::byte> permissions (size);
    SECURITY_ATTRIBUTES security { sizeof (security), permissions.data(), FALSE };
    const auto hasOld =
        size > 0 && GetFileSecurityW (old.c_str(), DACL_SECURITY_INFORMATION, permissions.data(), size, &size) != 0;

    return adopt (openHandle (file, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_DELETE, CREATE_NEW, 0,
                              hasOld ? &security : nullptr));
}

// It was made with that file's permissions.
void takeAttributes (int, const std::string&) {}

bool removeUnlessLocked (const std::string& path)
{
    return openHandle (toPath (path), GENERIC_WRITE | DELETE, shareAll, OPEN_EXISTING, FILE_FLAG_DELETE_ON_CLOSE)
           != nullptr;
}

int createScratch()
{
    static std::atomic<unsigned> count { 0 };
    std::array<wchar_t, MAX_PATH + 2> folder {};
    GetTempPathW (static_cast<DWORD> (folder.size()), folder.data());
    const auto name = L".faltung-" + std::to_wstring (GetCurrentProcessId()) + L"-" + std::to_wstring (++count);
    return adopt (openHandle (folder.data() + name, GENERIC_READ | GENERIC_WRITE, 0, CREATE_ALWAYS,
                              FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE));
}

std::optional<std::uint64_t> size (int descriptor)
{
    LARGE_INTEGER bytes {};

    if (GetFileType (handleOf (descriptor)) != FILE_TYPE_DISK || GetFileSizeEx (handleOf (descriptor), &bytes) == 0)
        return std::nullopt;

    return static_cast<std::uint64_t> (bytes.QuadPart);
}

// A shell's >> moves to the end instead, which SystemFile sees.
bool isAppending (int)
{
    return false;
}

std::int64_t seek (int descriptor, std::int64_t offset, int from)
{
    return _lseeki64 (descriptor, offset, from);
}

std::int64_t read (int descriptor, void* bytes, unsigned count)
{
    DWORD got = 0;

    if (ReadFile (handleOf (descriptor), bytes, count, &got, nullptr) != 0)
        return got;

    return GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF ? 0 : failure();
}

std::int64_t write (int descriptor, const void* bytes, unsigned count)
{
    DWORD put = 0;
    return WriteFile (handleOf (descriptor), bytes, count, &put, nullptr) != 0 ? std::int64_t { put } : failure();
}

int resize (int descriptor, std::int64_t size)
{
    FILE_END_OF_FILE_INFO end {};
    end.EndOfFile.QuadPart = size;
    return SetFileInformationByHandle (handleOf (descriptor), FileEndOfFileInfo, &end, sizeof (end)) != 0 ? 0
                                                                                                          : failure();
}

int sync (int descriptor)
{
    return FlushFileBuffers (handleOf (descriptor)) != 0 ? 0 : failure();
}

// Here only sync() would tell.
int checkWritten (int)
{
    return 0;
}

void close (int descriptor) noexcept
{
    _close (descriptor);
}
} // namespace faltung::descriptors
