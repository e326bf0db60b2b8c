#pragma once

#include "Files/Audio/Formats.h"
#include "Files/Audio/VorbisTags.h"

#include <sndfile.h>

#include <map>

namespace faltung
{
/** The ten tags that libsndfile finds in any container, in UTF-8. */
class BasicTags
{
public:
    BasicTags() = default;

    /** Any of the pointers may be null. */
    BasicTags (SNDFILE*, const ChunkOutline*, const VorbisTags*, const Peek&);

    /** Whether a Vorbis comment is one of these, or only names the encoder. */
    static bool covers (std::string_view comment);

    /** The names of those that it has, and the container does not. */
    std::vector<std::string> lostIn (Container) const;

    void giveTo (SNDFILE*) const;
    std::vector<std::string> toVorbisComments() const;

    /** ID3v2.4, or nothing if there are no tags. LAME would write them as Latin-1. */
    std::string toId3() const;

private:
    std::map<int, std::string> texts; ///< By libsndfile's number.
};
} // namespace faltung
