#pragma once

#include "Files/Audio/FlacTags.h"
#include "Files/Audio/Formats.h"

#include <sndfile.h>

namespace faltung
{
/** What a file holds besides its audio, on its way to another file.

    libsndfile translates what it knows between containers. From WAV to WAV, AIFF to AIFF and FLAC to FLAC the chunks
    are copied as they are instead, which keeps what it does not know too.
*/
class Metadata
{
public:
    Metadata() = default;

    /** `file` and `outline` may be null. */
    Metadata (SNDFILE* file, const ChunkOutline* outline, const Peek&);

    /** For an output that starts so many frames into the input. */
    void dropFirstFrames (std::uint64_t frames);

    /** For an output with other channels than the input. */
    void dropChannelLayout();

    /** WAV's dwChannelMask; 0 if there is none. */
    std::uint32_t channelMask() const noexcept { return mask; }
    bool hasChannelLayout() const noexcept { return mask != 0 || ! channelMap.empty() || isAmbisonic; }

    /** Comes before the first audio is written. */
    void giveTo (SNDFILE*, Container) const;

    /** What goes after the audio. */
    std::string trailingChunks (Container) const;

    /** What goes before the audio of a FLAC file. */
    std::string flacBlocks() const;

private:
    struct Chunk
    {
        std::string id, contents;
    };

    void readThroughLibrary (SNDFILE*);
    void readChunks (const ChunkOutline&, const Peek&);
    bool copiesChunksTo (Container) const;
    std::string aiffMarkersAndLoops() const;

    std::vector<std::pair<int, std::string>> tags;
    std::string broadcast; ///< An SF_BROADCAST_INFO with its whole coding history.
    std::vector<SF_CUE_POINT> cues;
    std::optional<SF_INSTRUMENT> instrument;
    std::vector<int> channelMap;
    std::uint32_t mask = 0;
    bool isAmbisonic = false;

    std::optional<FlacTags> flacTags;
    std::optional<ChunkOutline::Form> chunkForm;
    std::vector<Chunk> chunks;
};
} // namespace faltung
