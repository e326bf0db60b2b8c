#include "Files/System/Descriptors.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>

namespace faltung::descriptors
{
int openToRead (const std::string& name)
{
    return ::open (name.c_str(), O_RDONLY | O_CLOEXEC);
}

int openToWrite (const std::string& name)
{
    return ::open (name.c_str(), O_WRONLY | O_CLOEXEC);
}

int copyStandard (int descriptor)
{
    return ::dup (descriptor);
}

int createLocked (const std::string& path)
{
    const auto descriptor = ::open (path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

    if (descriptor >= 0)
        ::flock (descriptor, LOCK_EX | LOCK_NB);

    return descriptor;
}

bool removeUnlessLocked (const std::string& path)
{
    const auto descriptor = ::open (path.c_str(), O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    const auto isLocked = descriptor >= 0 && ::flock (descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    const auto isRemoved = ! isLocked && ::unlink (path.c_str()) == 0;

    if (descriptor >= 0)
        ::close (descriptor);

    return isRemoved;
}

int createScratch()
{
    std::error_code ignored;
    auto path = (std::filesystem::temp_directory_path (ignored) / ".faltung-XXXXXX").native();
    const auto descriptor = ::mkostemp (path.data(), O_CLOEXEC);

    if (descriptor >= 0)
        ::unlink (path.c_str());

    return descriptor;
}

std::optional<std::uint64_t> size (int descriptor)
{
    struct stat status = {};

    if (::fstat (descriptor, &status) != 0 || ! S_ISREG (status.st_mode))
        return std::nullopt;

    return static_cast<std::uint64_t> (status.st_size);
}

bool isAppending (int descriptor)
{
    return (::fcntl (descriptor, F_GETFL) & O_APPEND) != 0;
}

std::int64_t seek (int descriptor, std::int64_t offset, int from)
{
    return ::lseek (descriptor, offset, from);
}

std::int64_t read (int descriptor, void* bytes, unsigned count)
{
    return ::read (descriptor, bytes, count);
}

std::int64_t write (int descriptor, const void* bytes, unsigned count)
{
    return ::write (descriptor, bytes, count);
}

int resize (int descriptor, std::int64_t size)
{
    return ::ftruncate (descriptor, size);
}

int sync (int descriptor)
{
    return ::fsync (descriptor) != 0 && errno != EINVAL ? -1 : 0;
}

int checkWritten (int descriptor)
{
    const auto copy = ::dup (descriptor);
    return copy >= 0 ? ::close (copy) : 0;
}

void close (int descriptor) noexcept
{
    ::close (descriptor);
}
} // namespace faltung::descriptors
