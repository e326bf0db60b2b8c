#pragma once

#include "Files/System/Bytes.h"
#include "Files/System/SystemFile.h"

#include <functional>
#include <optional>
#include <vector>

/** The outline of WAV, W64, AIFF and CAF files. libsndfile decodes them; this finds what it would misread, or drop. */
namespace faltung
{
/** Where the 32-bit sizes of WAV and AIFF end. */
inline constexpr std::uint64_t fourGiB = std::uint64_t { 1 } << 32;

/** Gives up to `count` bytes from an offset on. */
using Peek = std::function<std::string (std::uint64_t offset, std::size_t count)>;

inline Peek peekAt (SystemFile& file)
{
    return [&file] (std::uint64_t at, std::size_t count) { return file.readAt (at, count); };
}

struct ChunkPlace
{
    std::string id;
    std::uint64_t offset, size; ///< The position and size of the contents, without the header.
};

struct ChunkOutline
{
    enum class Form : std::uint8_t
    {
        wav,
        wave64,
        aiff
    };

    enum class Damage : std::uint8_t
    {
        none,
        sizeUnknown, ///< A recorder crashed, or wrote to a pipe: the audio goes on to the end.
        cutShort,
        strayBytes ///< After the audio comes something that is no chunk.
    };

    Form form = Form::wav;
    bool isWir = false; ///< Waves' IRs are WAV under other marks.
    std::endian order = std::endian::little;
    std::vector<ChunkPlace> chunks; ///< Every chunk except the audio. For a pipe, only the chunks before the audio.

    std::uint64_t audioOffset = 0;
    std::uint64_t statedAudioBytes = 0;
    std::optional<std::uint64_t> audioBytes; ///< What is there to read. Nothing for a pipe of unknown length.
    Damage damage = Damage::none;
    bool mayHaveMoreAudio = false; ///< There are stray bytes, even if they are too few to count as damage.

    const ChunkPlace* find (std::string_view id) const;
};

/** Nothing unless it is WAV (RIFF, RIFX or RF64), W64 or AIFF, and has an audio chunk or, as AIFF may, states no
   frames. A pipe has no `fileBytes`, and then W64 has no outline.
*/
std::optional<ChunkOutline> outlineChunks (const Peek&, std::optional<std::uint64_t> fileBytes);

/** The chunks of a CAF file, with the sizes that they state. Empty for any other file. */
std::vector<ChunkPlace> cafChunks (const Peek&, std::uint64_t fileBytes);

/** The size that a CAF file's audio chunk should state. libsndfile refuses one that states none, or too much. */
struct CafRepair
{
    std::uint64_t offset;
    std::string bytes;
    ChunkOutline::Damage damage;

    /** Nothing if it is no CAF, or needs none. */
    static std::optional<CafRepair> find (const Peek&, std::uint64_t fileBytes);

    /** Patches the size into `count` bytes that were read from offset `at`. */
    void apply (std::uint64_t at, char* read, std::size_t count) const;
};

/** The contents of a WAV file's "fmt " chunk. */
struct WavFormat
{
    static constexpr unsigned integer = 1, floatingPoint = 3, aLaw = 6, muLaw = 7, extensible = 0xfffe;

    unsigned tag = 0; ///< The format tag. In an extensible file it is the tag of the sub-format.
    bool isExtensible = false;
    std::size_t channels = 0, frameBytes = 0, bits = 0;
    std::uint32_t rate = 0, channelMask = 0;
    bool isBFormat = false;

    /** The last 20 bytes of an extensible file's chunk: the mask and the sub-format. */
    std::string layoutBytes() const;

    static WavFormat parse (std::string_view chunk, std::endian);

    /** A WAV header for little-endian samples, up to the first of them. Without `audioBytes` the sizes say "unknown".
     */
    std::string header (std::optional<std::uint64_t> audioBytes) const;
};

/** The contents of an AIFF file's "COMM" chunk. */
struct AiffFormat
{
    std::size_t channels = 0, bits = 0;
    std::uint64_t frames = 0;
    double rate = 0;
    std::string codec;

    static std::optional<AiffFormat> read (const ChunkOutline&, const Peek&);

    bool isIntegers() const { return codec == "NONE" || codec == "twos" || codec == "sowt"; }
};

/** The chunk as it stands in a file, padded to an even size. */
std::string chunkBytes (std::string_view id, std::string_view contents, std::endian);
} // namespace faltung
