#include "Files/System/SystemFile.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/Descriptors.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <utility>

namespace faltung
{
namespace
{
unsigned atOnce (std::size_t count)
{
    return static_cast<unsigned> (std::min (count, std::size_t { 1 } << 30));
}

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

std::string describeProblem (std::error_code problem)
{
    if (problem == std::errc::device_or_resource_busy)
        return "it is in use; close the program that has it open";

    return problem.message() + adviceFor (problem.value());
}

SystemFile::SystemFile (int opened, std::string name, const char* action)
    : descriptor (opened), shownName (std::move (name))
{
    if (descriptor < 0)
        fail (action);

    isSeekable = size() && descriptors::seek (descriptor, 0, SEEK_CUR) == 0 && ! descriptors::isAppending (descriptor);
}

SystemFile SystemFile::openToRead (const std::string& name)
{
    auto shown = name == "-" ? "standard input" : name;
    return { name == "-" ? descriptors::copyStandard (0) : descriptors::openToRead (name), std::move (shown), "open" };
}

SystemFile SystemFile::openStream (const std::string& name)
{
    auto shown = name == "-" ? "standard output" : name;
    return { name == "-" ? descriptors::copyStandard (1) : descriptors::openToWrite (name), std::move (shown),
             "write" };
}

SystemFile SystemFile::createLocked (const std::string& path, const std::string& replaced, const std::string& name)
{
    auto opened = descriptors::createLocked (path, replaced);

    if (opened < 0 && errno == EEXIST)
    {
        if (! descriptors::removeUnlessLocked (path))
            throw Error ("{}: another process is writing it; wait for that, or remove {}", name, path);

        opened = descriptors::createLocked (path, replaced);
    }

    return { opened, name, "write" };
}

SystemFile SystemFile::createScratch (const std::string& name)
{
    return { descriptors::createScratch(), name, "make a temporary copy of" };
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
        descriptors::close (std::exchange (descriptor, -1));
}

void SystemFile::fail (const char* action) const
{
    const std::error_code problem (errno, std::generic_category());
    throw Error ("{}: cannot {} it: {}", shownName, action, describeProblem (problem));
}

std::optional<std::uint64_t> SystemFile::size() const
{
    return descriptors::size (descriptor);
}

void SystemFile::seek (std::uint64_t offset)
{
    if (offset != offsetNow && descriptors::seek (descriptor, static_cast<std::int64_t> (offset), SEEK_SET) < 0)
        fail ("seek in");

    offsetNow = offset;
}

std::size_t SystemFile::read (void* bytes, std::size_t count)
{
    std::size_t done = 0;

    while (done < count)
    {
        const auto got = descriptors::read (descriptor, static_cast<char*> (bytes) + done, atOnce (count - done));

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
        const auto put = descriptors::write (descriptor, bytes.data(), atOnce (bytes.size()));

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
    if (size() != newSize && descriptors::resize (descriptor, static_cast<std::int64_t> (newSize)) != 0)
        fail ("write");
}

void SystemFile::takeAttributesOf (const std::string& path) const
{
    descriptors::takeAttributes (descriptor, path);
}

void SystemFile::sync()
{
    if (descriptors::sync (descriptor) != 0)
        fail ("write");
}

void SystemFile::checkWritten()
{
    if (descriptors::checkWritten (descriptor) != 0)
        fail ("write");
}
} // namespace faltung
