#include "Files/System/Descriptors.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#include <copyfile.h>
#else
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

namespace faltung::descriptors
{
namespace
{
template <typename Transfer>
std::int64_t whenReady (int descriptor, short event, Transfer&& transfer)
{
    for (pollfd watched { descriptor, event, 0 };; ::poll (&watched, 1, -1))
        if (const auto count = transfer(); count >= 0 || errno != EAGAIN)
            return count;
}

/** Access control lists are among them, so one that the folder has handed down goes. */
void copyExtendedAttributes (int descriptor, const std::string& from)
{
#ifdef __APPLE__
    if (const auto source = ::open (from.c_str(), O_RDONLY | O_CLOEXEC); source >= 0)
    {
        ::fcopyfile (source, descriptor, nullptr, COPYFILE_ACL | COPYFILE_XATTR);
        ::close (source);
    }
#else
    constexpr std::size_t most = 65536;
    ::fremovexattr (descriptor, "system.posix_acl_access");

    if (::listxattr (from.c_str(), nullptr, 0) <= 0)
        return;

    std::string names (most, '\0'), value (most, '\0');
    const auto* end = names.data() + std::max<ssize_t> (0, ::listxattr (from.c_str(), names.data(), most - 1));

    for (const auto* name = names.c_str(); name < end; name += std::strlen (name) + 1)
    {
        // Those vouch for the old contents.
        const std::string_view view (name);
        const auto isSeal = view == "security.capability" || view == "security.ima" || view == "security.evm";

        if (const auto size = ::getxattr (from.c_str(), name, value.data(), most); size >= 0 && ! isSeal)
            ::fsetxattr (descriptor, name, value.data(), static_cast<std::size_t> (size), 0);
    }
#endif
}
} // namespace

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

int createLocked (const std::string& path, const std::string& replaced)
{
    struct stat old = {};
    const mode_t mode = ::stat (replaced.c_str(), &old) == 0 ? old.st_mode & 0600 : 0666;
    const auto descriptor = ::open (path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);

    if (descriptor >= 0)
        ::flock (descriptor, LOCK_EX | LOCK_NB);

    return descriptor;
}

void takeAttributes (int descriptor, const std::string& replaced)
{
    struct stat old = {};

    if (::stat (replaced.c_str(), &old) != 0)
        return;

    const auto keepsGroup = ::fchown (descriptor, old.st_uid, old.st_gid) == 0
                            || ::fchown (descriptor, static_cast<uid_t> (-1), old.st_gid) == 0;

    // Only its owner can open it for now, who has to be able to write it to set attributes.
    ::fchmod (descriptor, (old.st_mode & 0400) | 0200);
    copyExtendedAttributes (descriptor, replaced);

    // Another group gets no more than everybody had.
    ::fchmod (descriptor, old.st_mode & (keepsGroup ? 07777 : 01707 | (old.st_mode & 07) << 3));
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
    return whenReady (descriptor, POLLIN, [=] { return ::read (descriptor, bytes, count); });
}

std::int64_t write (int descriptor, const void* bytes, unsigned count)
{
    return whenReady (descriptor, POLLOUT, [=] { return ::write (descriptor, bytes, count); });
}

int resize (int descriptor, std::int64_t size)
{
    return ::ftruncate (descriptor, size);
}

int sync (int descriptor)
{
#ifdef F_FULLFSYNC
    // On macOS, fsync() leaves the data in the drive's cache. Not every file system has this.
    if (::fcntl (descriptor, F_FULLFSYNC) == 0)
        return 0;
#endif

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
