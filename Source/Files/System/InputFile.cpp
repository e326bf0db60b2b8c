#include "Files/System/InputFile.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr std::size_t pieceBytes = 1 << 20, headerBytes = 4096;
}

InputFile::InputFile (const std::string& name)
    : file (SystemFile::openToRead (name)), cameByPipe (! file.canSeek()),
      fileBytes (cameByPipe ? std::nullopt : file.size())
{
    if (fileBytes)
        beginning = file.readAt (0, static_cast<std::size_t> (std::min<std::uint64_t> (*fileBytes, headerBytes)));
}

std::string InputFile::peek (std::uint64_t offset, std::size_t count)
{
    constexpr std::uint64_t mostKept = 64 << 20;
    const auto end = size().value_or (mostKept);

    if (offset >= end)
        return {};

    std::string bytes (static_cast<std::size_t> (std::min<std::uint64_t> (count, end - offset)), '\0');

    if (const auto held = beginning.size(); ! file.canSeek() && offset + bytes.size() > held)
    {
        beginning.resize (static_cast<std::size_t> (offset) + bytes.size());
        beginning.resize (held + file.read (beginning.data() + held, beginning.size() - held));
    }

    bytes.resize (read (offset, bytes.data(), bytes.size()));
    return bytes;
}

std::size_t InputFile::read (std::uint64_t offset, void* bytes, std::size_t count)
{
    if (file.canSeek() && (offset > beginning.size() || count > beginning.size() - offset))
    {
        file.seek (offset);
        return file.read (bytes, count);
    }

    auto* out = static_cast<char*> (bytes);
    const auto kept = offset < beginning.size() ? beginning.copy (out, count, static_cast<std::size_t> (offset)) : 0;
    return kept + (offset + kept == file.position() ? file.read (out + kept, count - kept) : 0);
}

void InputFile::makeSeekable()
{
    if (file.canSeek())
        return;

    auto copy = SystemFile::createScratch (name());
    copy.write (beginning);
    beginning.resize (pieceBytes);

    while (const auto count = file.read (beginning.data(), beginning.size()))
        copy.write ({ beginning.data(), count });

    beginning = {};
    file = std::move (copy);
    fileBytes = file.size();
}

std::string InputFile::readAll (std::size_t mostBytes)
{
    std::string all;

    if (size().value_or (0) <= mostBytes)
    {
        all.reserve (static_cast<std::size_t> (size().value_or (0)));
        std::string piece (std::min (pieceBytes, mostBytes + 1), '\0');

        while (all.size() <= mostBytes)
        {
            checkpoint();
            const auto count = read (all.size(), piece.data(), piece.size());

            if (count == 0)
                return all;

            if (all.size() + count > mostBytes)
                break;

            all.append (piece, 0, count);
        }
    }

    throw Error ("{}: it is past the limit of {} MB for a file of this kind; check that it is the right one", name(),
                 mostBytes >> 20);
}
} // namespace faltung
