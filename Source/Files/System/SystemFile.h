#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

namespace faltung
{
/** The system's reason, and the way out if there is a usual one. */
std::string describeProblem (std::error_code);

/** An open file, pipe or device, without a buffer. Whatever fails throws Error, with the name and the system's reason.
 */
class SystemFile
{
public:
    /** "-" is the standard input. */
    static SystemFile openToRead (const std::string& name);

    /** Opens an existing pipe or device for writing. "-" is the standard output. */
    static SystemFile openStream (const std::string& name);

    /** Creates `path` and holds a lock on it. One left by a process that has died is replaced. Messages say `name`.
        It is no more open to others than the file `replaced`, if there is one.
    */
    static SystemFile createLocked (const std::string& path, const std::string& replaced, const std::string& name);

    /** A file that has no path, and vanishes when it is closed. */
    static SystemFile createScratch (const std::string& name);

    SystemFile (SystemFile&&) noexcept;
    SystemFile& operator= (SystemFile&&) noexcept;
    ~SystemFile();

    const std::string& name() const noexcept { return shownName; }

    /** Nothing for a pipe or a device. */
    std::optional<std::uint64_t> size() const;

    /** Whether it is a regular file that was opened at its start, and not for appending. */
    bool canSeek() const noexcept { return isSeekable; }
    void seek (std::uint64_t offset);
    std::uint64_t position() const noexcept { return offsetNow; }

    /** Reads less only at the end. */
    std::size_t read (void* bytes, std::size_t count);
    void write (std::string_view bytes);
    void writeAt (std::uint64_t offset, std::string_view bytes);

    std::string readAt (std::uint64_t offset, std::size_t count);
    void truncate (std::uint64_t size);

    /** Copies that file's owner, permissions and extended attributes, as far as this process may set them. */
    void takeAttributesOf (const std::string& path) const;

    /** Returns when the contents are on the disk. */
    void sync();

    /** Reports the write errors that network file systems keep until a file is closed. It stays open. */
    void checkWritten();

    void close() noexcept;

private:
    SystemFile (int descriptor, std::string name, const char* action);
    [[noreturn]] void fail (const char* action) const;

    int descriptor;
    std::string shownName;
    bool isSeekable = false;
    std::uint64_t offsetNow = 0;
};
} // namespace faltung
