#include "Files/SystemFile.h"

#include "Files/Paths.h"
#include "Kernels/Error.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <random>
#include <utility>

#ifdef _WIN32
#include <io.h>
#else
#include <sys/file.h>
#include <unistd.h>
#endif

namespace faltung
{
namespace
{
constexpr std::size_t mostAtOnce = std::size_t { 1 } << 30;

#ifdef _WIN32
using Status = struct _stat64;
using Count = unsigned;

int openFile (const std::string& name, int flags)
{
    return _wopen (toPath (name).c_str(), flags | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
}
int copyStandard (int descriptor)
{
    _setmode (descriptor, _O_BINARY);
    return _dup (descriptor);
}
int getStatus (int descriptor, Status& status)
{
    return _fstat64 (descriptor, &status);
}
std::int64_t seekFile (int descriptor, std::int64_t offset, int from)
{
    return _lseeki64 (descriptor, offset, from);
}
int resizeFile (int descriptor, std::int64_t size)
{
    return _chsize_s (descriptor, size);
}
int syncFile (int descriptor)
{
    return _commit (descriptor);
}
bool isAppending (int)
{
    return false;
}

// Windows refuses to remove a file that is open, which is all the lock that is needed.
void lock (int) {}
bool removeUnlessLocked (const std::string& path)
{
    return _wunlink (toPath (path).c_str()) == 0;
}
constexpr int vanishing = _O_TEMPORARY;
#else
using Status = struct stat;
using Count = std::size_t;

int openFile (const std::string& name, int flags)
{
    return ::open (name.c_str(), flags | O_CLOEXEC, 0666);
}
int copyStandard (int descriptor)
{
    return ::dup (descriptor);
}
int getStatus (int descriptor, Status& status)
{
    return ::fstat (descriptor, &status);
}
std::int64_t seekFile (int descriptor, std::int64_t offset, int from)
{
    return ::lseek (descriptor, offset, from);
}
int resizeFile (int descriptor, std::int64_t size)
{
    return ::ftruncate (descriptor, size);
}
int syncFile (int descriptor)
{
    return ::fsync (descriptor);
}
bool isAppending (int descriptor)
{
    return (::fcntl (descriptor, F_GETFL) & O_APPEND) != 0;
}

void lock (int descriptor)
{
    ::flock (descriptor, LOCK_EX | LOCK_NB);
}

bool removeUnlessLocked (const std::string& path)
{
    const auto descriptor = openFile (path, O_RDONLY | O_NONBLOCK | O_NOFOLLOW);
    const auto isLocked = descriptor >= 0 && ::flock (descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    const auto isRemoved = ! isLocked && ::unlink (path.c_str()) == 0;

    if (descriptor >= 0)
        ::close (descriptor);

    return isRemoved;
}

constexpr int vanishing = 0;
#endif

const char* adviceFor (int problem)
{
    switch (problem)
    {
        case ENOENT:
        case ENOTDIR: return "; check the path";
        case EACCES: return "; check the permissions";
        case ENOSPC:
        case EFBIG: return "; make room, or write somewhere else";
        case EISDIR: return "; name a file";
        default: return "";
    }
}
} // namespace

SystemFile::SystemFile (int opened, std::string name, const char* action)
    : descriptor (opened), shownName (std::move (name))
{
    if (descriptor < 0)
        fail (action);

    isSeekable = size() && seekFile (descriptor, 0, SEEK_CUR) == 0 && ! isAppending (descriptor);
}

SystemFile SystemFile::openToRead (const std::string& name)
{
    auto shown = name == "-" ? "standard input" : name;
    return { name == "-" ? copyStandard (0) : openFile (name, O_RDONLY), std::move (shown), "open" };
}

SystemFile SystemFile::openStream (const std::string& name)
{
    auto shown = name == "-" ? "standard output" : name;
    return { name == "-" ? copyStandard (1) : openFile (name, O_WRONLY), std::move (shown), "write" };
}

SystemFile SystemFile::createLocked (const std::string& path, const std::string& name)
{
    auto opened = openFile (path, O_RDWR | O_CREAT | O_EXCL);

    if (opened < 0 && errno == EEXIST)
    {
        if (! removeUnlessLocked (path))
            throw Error ("{}: another process is writing it; wait for that, or remove {}", name, path);

        opened = openFile (path, O_RDWR | O_CREAT | O_EXCL);
    }

    SystemFile file (opened, name, "write");
    lock (opened);
    return file;
}

SystemFile SystemFile::createScratch (const std::string& name)
{
    std::error_code ignored;
    std::random_device random;
    const auto path =
        std::filesystem::temp_directory_path (ignored) / fmt::format (".faltung-{:08x}{:08x}.part", random(), random());
    SystemFile file (openFile (toUtf8 (path), O_RDWR | O_CREAT | O_EXCL | vanishing), name, "make a temporary copy of");
    std::filesystem::remove (path, ignored);
    return file;
}

SystemFile::SystemFile (SystemFile&& other) noexcept : descriptor (-1)
{
    *this = std::move (other);
}

SystemFile& SystemFile::operator= (SystemFile&& other) noexcept
{
    std::swap (descriptor, other.descriptor);
    std::swap (shownName, other.shownName);
    std::swap (isSeekable, other.isSeekable);
    std::swap (offsetNow, other.offsetNow);
    return *this;
}

SystemFile::~SystemFile()
{
    close();
}

void SystemFile::close() noexcept
{
    if (descriptor >= 0)
        ::close (std::exchange (descriptor, -1));
}

void SystemFile::fail (const char* action) const
{
    const auto problem = errno;
    throw Error ("{}: cannot {} it: {}{}", shownName, action, std::generic_category().message (problem),
                 adviceFor (problem));
}

std::optional<std::uint64_t> SystemFile::size() const
{
    Status status {};

    if (getStatus (descriptor, status) != 0 || (status.st_mode & S_IFMT) != S_IFREG)
        return std::nullopt;

    return static_cast<std::uint64_t> (status.st_size);
}

void SystemFile::seek (std::uint64_t offset)
{
    if (offset != offsetNow && seekFile (descriptor, static_cast<std::int64_t> (offset), SEEK_SET) < 0)
        fail ("seek in");

    offsetNow = offset;
}

std::size_t SystemFile::read (void* bytes, std::size_t count)
{
    std::size_t done = 0;

    while (done < count)
    {
        const auto got =
            ::read (descriptor, static_cast<char*> (bytes) + done, Count (std::min (count - done, mostAtOnce)));

        if (got == 0)
            break;

        if (got < 0 && errno != EINTR)
            fail ("read");

        done += got > 0 ? static_cast<std::size_t> (got) : 0;
    }

    offsetNow += done;
    return done;
}

void SystemFile::write (std::string_view bytes)
{
    while (! bytes.empty())
    {
        const auto put = ::write (descriptor, bytes.data(), Count (std::min (bytes.size(), mostAtOnce)));

        if (put < 0 && errno != EINTR)
            fail ("write");

        const auto count = put > 0 ? static_cast<std::size_t> (put) : 0;
        bytes.remove_prefix (count);
        offsetNow += count;
    }
}

void SystemFile::writeAt (std::uint64_t offset, std::string_view bytes)
{
    seek (offset);
    write (bytes);
}

std::string SystemFile::readAt (std::uint64_t offset, std::size_t count)
{
    std::string bytes (count, '\0');
    seek (offset);
    bytes.resize (read (bytes.data(), count));
    return bytes;
}

void SystemFile::truncate (std::uint64_t newSize)
{
    if (size() != newSize && resizeFile (descriptor, static_cast<std::int64_t> (newSize)) != 0)
        fail ("write");
}

void SystemFile::sync()
{
    if (syncFile (descriptor) != 0 && errno != EINVAL)
        fail ("write");
}

void SystemFile::checkWritten()
{
    if (const auto copy = ::dup (descriptor); copy >= 0 && ::close (copy) != 0)
        fail ("write");
}
} // namespace faltung
