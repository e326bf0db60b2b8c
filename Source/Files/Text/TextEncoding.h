#pragma once

#include <optional>
#include <string>
#include <vector>

namespace faltung
{
/** Text as any program saved it, made UTF-8 with "\n" line ends, plain minus signs and no byte order marks.

    It may be UTF-8, UTF-16 or UTF-32, or else is taken as by asUtf8(): the legacy code pages differ only in letters,
    which no number has. Gives nothing for bytes that are not text.
*/
std::optional<std::string> decodeText (std::string bytes);

/** Replaces `size` bytes of a decoded text by others, which are ASCII. */
struct TextEdit
{
    std::size_t first, size;
    std::string text;
};

/** The bytes that a text was decoded from, with these edits in their own encoding, and all else exactly as it was.
    The edits are in order, and do not overlap.
*/
std::string editEncoded (const std::string& bytes, const std::vector<TextEdit>&);

/** UTF-8 as it is, and anything else as Windows-1252, which holds Latin-1. */
std::string asUtf8 (std::string bytes);
} // namespace faltung
