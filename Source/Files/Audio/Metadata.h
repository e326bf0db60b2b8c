#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/BasicTags.h"
#include "Files/Audio/SpeakerLayout.h"
#include "Render/Loop.h"

namespace faltung
{
/** What a file holds besides its audio, on its way to another file.

    libsndfile translates what it knows between containers. From WAV to WAV and from AIFF to AIFF the chunks are copied
   as they are instead, and so are the comments among FLAC, Ogg Vorbis and Opus. That keeps what it does not know too.
*/
class Metadata
{
public:
    Metadata() = default;

    /** `file` and `outline` may be null. `frames` is the audio's stated length. */
    Metadata (SNDFILE* file, const ChunkOutline* outline, const Peek&, SpeakerLayout,
              std::optional<std::uint64_t> frames = {});

    /** Adapts the metadata to an output that is a part of the input. Cues and loops move with the audio, and stay
        within it.
    */
    void keepFrames (std::uint64_t first, std::uint64_t count);

    /** Sets the layout of an output that has other channels than the input. */
    void replaceLayout (SpeakerLayout);

    const SpeakerLayout& layout() const noexcept { return speakers; }
    const std::vector<Loop>& loops() const noexcept { return loopPoints; }

    /** Warnings, without a subject, about the metadata that the format cannot hold. */
    Warnings lossesIn (const AudioFormat&) const;

    /** Call it before the first audio is written. */
    void giveTo (SNDFILE*, Container) const;

    /** What goes before the audio of a FLAC or MP3 file, and after that of a WAV or AIFF file. */
    std::string leadingBlocks (const AudioFormat&) const;
    std::string trailingChunks (const AudioFormat&) const;

    /** The packet that takes the place of libsndfile's comments in an Ogg file. Empty if those will do. */
    std::string oggComments (Container) const;

private:
    struct Chunk
    {
        std::string id, contents;
    };

    void readThroughLibrary (SNDFILE*);
    void readChunks (const ChunkOutline&, const Peek&);
    bool copiesChunksTo (Container) const;
    std::vector<Loop> loopsFor (Container) const;
    std::vector<std::string> commentsLostIn (Container) const;
    VorbisTags vorbisTagsFor (Container) const;
    std::string aiffMarkersAndLoops() const;

    BasicTags tags;
    std::string broadcast; ///< An SF_BROADCAST_INFO with its whole coding history.
    std::vector<SF_CUE_POINT> cues;
    std::optional<SF_INSTRUMENT> instrument; ///< Only its pitch is used.
    std::vector<Loop> loopPoints;
    SpeakerLayout speakers;

    std::optional<VorbisTags> vorbisTags;
    std::optional<ChunkOutline::Form> chunkForm;
    std::vector<Chunk> chunks;
};
} // namespace faltung
