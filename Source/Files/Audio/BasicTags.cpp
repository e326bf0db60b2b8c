#include "Files/Audio/BasicTags.h"

#include "Files/Text/TextEncoding.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
using namespace std::string_literals;

struct Tag
{
    int kind;
    std::string_view vorbisName, id3Name;
    bool isInWav, isInAiff;
};

constexpr std::array<Tag, 10> knownTags { { { SF_STR_TITLE, "TITLE", "TIT2", true, true },
                                            { SF_STR_COPYRIGHT, "COPYRIGHT", "TCOP", true, true },
                                            { SF_STR_SOFTWARE, "SOFTWARE", "", true, true },
                                            { SF_STR_ARTIST, "ARTIST", "TPE1", true, true },
                                            { SF_STR_COMMENT, "COMMENT", "COMM", true, true },
                                            { SF_STR_DATE, "DATE", "TDRC", true, false },
                                            { SF_STR_ALBUM, "ALBUM", "TALB", true, false },
                                            { SF_STR_LICENSE, "LICENSE", "", false, false },
                                            { SF_STR_TRACKNUMBER, "TRACKNUMBER", "TRCK", true, false },
                                            { SF_STR_GENRE, "GENRE", "TCON", true, false } } };

/** What ffmpeg calls a comment. */
constexpr std::string_view description = "description=";

bool isIn (const Tag& tag, Container container)
{
    switch (container)
    {
        case Container::wav:
        case Container::rf64: return tag.isInWav;
        case Container::aiff: return tag.isInAiff;
        case Container::mp3: return ! tag.id3Name.empty();
        case Container::w64:
        case Container::au: return false;
        default: return true;
    }
}

/** Seven bits to a byte, so that no size looks like the start of an MPEG frame. */
std::string id3Size (std::size_t size)
{
    std::string bytes;

    for (int shift = 21; shift >= 0; shift -= 7)
        bytes += static_cast<char> (size >> shift & 0x7f);

    return bytes;
}
} // namespace

BasicTags::BasicTags (SNDFILE* file, const ChunkOutline* outline, const VorbisTags* flac, const Peek& peek)
{
    for (const auto& tag : knownTags)
        if (const auto* text = file != nullptr ? sf_get_string (file, tag.kind) : nullptr;
            text != nullptr && *text != '\0')
            texts[tag.kind] = asUtf8 (text);

    // libsndfile makes a dot of each letter in this one that is not ASCII.
    if (const auto* place = outline != nullptr ? outline->find ("(c) ") : nullptr;
        place != nullptr && place->size < 8192)
    {
        const auto text = peek (place->offset, static_cast<std::size_t> (place->size));
        texts[SF_STR_COPYRIGHT] = asUtf8 (text.substr (0, text.find ('\0')));
    }

    // ffmpeg's name for the track.
    for (std::size_t i = 0; outline != nullptr && i < outline->chunks.size(); ++i)
    {
        const auto& place = outline->chunks[i];
        const auto list =
            place.id == "LIST" && place.size < 65536 ? peek (place.offset, static_cast<std::size_t> (place.size)) : "";

        for (std::size_t at = 4, size = 0; list.starts_with ("INFO") && at + 8 < list.size(); at += 8 + size + size % 2)
            if (size = static_cast<std::size_t> (numberAt (list, at + 4, 4)); hasTextAt (list, at, "IPRT"))
                texts.try_emplace (SF_STR_TRACKNUMBER,
                                   asUtf8 (list.substr (at + 8, std::min (size, list.find ('\0', at + 8) - at - 8))));
    }

    for (std::size_t i = 0; flac != nullptr && i < flac->comments.size(); ++i)
        if (lowerCase (flac->comments[i]).starts_with (description))
            texts.try_emplace (SF_STR_COMMENT, flac->comments[i].substr (description.size()));
}

bool BasicTags::covers (std::string_view comment)
{
    const auto name = lowerCase (comment.substr (0, comment.find ('=')));
    return name + "=" == description || name == "encoder"
           || std::any_of (knownTags.begin(), knownTags.end(),
                           [&] (const Tag& tag) { return lowerCase (tag.vorbisName) == name; });
}

std::vector<std::string> BasicTags::lostIn (Container container) const
{
    std::vector<std::string> names;

    for (const auto& tag : knownTags)
        if (texts.contains (tag.kind) && tag.kind != SF_STR_SOFTWARE && ! isIn (tag, container))
            names.push_back (tag.kind == SF_STR_TRACKNUMBER ? "track number" : lowerCase (tag.vorbisName));

    return names;
}

void BasicTags::giveTo (SNDFILE* file) const
{
    for (const auto& [kind, text] : texts)
        sf_set_string (file, kind, text.c_str());
}

std::vector<std::string> BasicTags::toVorbisComments() const
{
    std::vector<std::string> comments;

    for (const auto& tag : knownTags)
        if (texts.contains (tag.kind))
            comments.push_back (std::string (tag.vorbisName) + "=" + texts.at (tag.kind));

    return comments;
}

std::string BasicTags::toId3() const
{
    std::string frames;

    for (const auto& tag : knownTags)
    {
        if (tag.id3Name.empty() || ! texts.contains (tag.kind))
            continue;

        // 3 stands for UTF-8. A comment has a language, here an unknown one, and an empty heading.
        const auto contents = (tag.kind == SF_STR_COMMENT ? "\3XXX\0"s : "\3"s) + texts.at (tag.kind);
        frames += std::string (tag.id3Name) + id3Size (contents.size()) + "\0\0"s + contents;
    }

    return frames.empty() ? frames : "ID3\4\0\0"s + id3Size (frames.size()) + frames;
}
} // namespace faltung
