#pragma once

#include "Base/Samples.h"
#include "Files/Audio/Chunks.h"

namespace faltung
{
enum class Container : std::uint8_t
{
    wav,
    rf64,
    w64,
    aiff,
    caf,
    au,
    flac,
    vorbis,
    opus,
    mp3
};

/** In order: each holds all that those before it do, except for float32 after int32. */
enum class Encoding : std::uint8_t
{
    int8,
    int16,
    int24,
    int32,
    float32,
    float64
};

struct AudioFormat
{
    static constexpr std::size_t mostChannels = 1024; ///< libsndfile's limit. Only a matrix has more than 64.

    Container container = Container::wav;
    Encoding encoding =
        Encoding::float32; ///< For a lossy or unusual encoding, the smallest one that holds its samples.
    std::uint32_t rate = 0;
    std::size_t channels = 0;

    static AudioFormat fromSndfile (int format, int rate, int channels);
    int toSndfile() const;

    bool isLossy() const noexcept { return container >= Container::vorbis; }
    bool isOgg() const noexcept { return container == Container::vorbis || container == Container::opus; }
    bool isCoreAudio() const noexcept { return container == Container::aiff || container == Container::caf; }
    int bits() const noexcept;

    /** Such as "WAV", and "24-bit WAV". */
    std::string_view containerName() const;
    std::string description() const;

    /** If the container cannot hold this rate or channel count, a description of what it can hold. */
    std::optional<std::string> misfit() const;
};

/** Takes an extension in lower case, without the dot. */
std::optional<Container> containerForExtension (std::string_view);
std::string_view extensionFor (Container);

/** The extensions that can be written, for messages. */
std::string writableExtensions();

/** The encoding itself if the container has it, else the finest that it has. */
Encoding nearestEncoding (Container, Encoding);

/** The packing in memory: the file's own for plain PCM, and otherwise libsndfile's int, float or double. */
Packing packingFor (Encoding, bool isPlain);

/** Whether a file of this name claims to be audio, of a kind that can be read or not. */
bool hasAudioExtension (std::string_view name);

/** Judges by the file's first bytes. */
bool looksLikeAudio (const Peek&);

/** Where the audio begins after an ID3 tag, which may stand before anything. */
std::uint64_t pastId3 (const Peek&);

/** Nothing if the first frame states no length, and UINT64_MAX if it states one in frames alone. */
std::optional<std::uint64_t> statedMp3End (const Peek&);

/** The name of an encoding that libsndfile lacks, if that is what the file holds. */
std::optional<std::string> foreignEncoding (const Peek&, std::optional<std::uint64_t> fileBytes);
} // namespace faltung
