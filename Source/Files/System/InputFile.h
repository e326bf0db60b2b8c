#pragma once

#include "Files/System/SystemFile.h"

namespace faltung
{
/** Bytes to read, from a file or a pipe. The beginning is kept: a pipe's so that it can be looked at more than once,
    and a file's since reading a header takes many small looks. */
class InputFile
{
public:
    /** "-" is the standard input. */
    explicit InputFile (const std::string& name);

    const std::string& name() const noexcept { return file.name(); }

    /** This stays true after makeSeekable(). */
    bool isPipe() const noexcept { return cameByPipe; }

    /** The size when it was opened. Nothing for a pipe that has not been made seekable. */
    std::optional<std::uint64_t> size() const noexcept { return fileBytes; }

    /** Up to `count` bytes, which stay there to be read again. Of a pipe, only the first 64 MB can be looked at. */
    std::string peek (std::uint64_t offset, std::size_t count);

    /** Reads less only at the end. In a pipe, past what peek() has seen, each read has to follow the last. */
    std::size_t read (std::uint64_t offset, void* bytes, std::size_t count);

    /** Copies a pipe into a temporary file. Comes before any read(). */
    void makeSeekable();

    /** Everything. Throws Error if that is more than `mostBytes`. */
    std::string readAll (std::size_t mostBytes);

    /** Only the name and isPipe() are of use afterwards. */
    void close() noexcept { file.close(); }

private:
    SystemFile file;
    bool cameByPipe;
    std::optional<std::uint64_t> fileBytes;
    std::string beginning;
};
} // namespace faltung
