#pragma once

#include "Base/Samples.h"
#include "Files/Audio/Metadata.h"
#include "Files/Audio/RawSamples.h"
#include "Files/Audio/SoundFile.h"
#include "Files/System/InputFile.h"

#include <memory>

namespace faltung
{
/** Reads audio of any kind, as interleaved frames in whichever Packing costs the least, and with speakers in WAV's
    order. What goes wrong throws Error.

    Only plain WAV streams through a pipe. Anything else that comes by one is copied to a temporary file first.
*/
class AudioReader
{
public:
    explicit AudioReader (InputFile);

    AudioReader (const AudioReader&) = delete;
    AudioReader& operator= (const AudioReader&) = delete;

    const std::string& name() const noexcept { return input.name(); }
    bool isPipe() const noexcept { return input.isPipe(); }

    const AudioFormat& format() const noexcept { return audioFormat; }
    Packing packing() const noexcept { return samplePacking; }
    std::size_t frameBytes() const noexcept { return audioFormat.channels * bytesOf (samplePacking); }

    /** What the header says, if it says anything. Only the end of read() is the truth, unless lengthIsCertain(). */
    std::optional<std::uint64_t> expectedFrames() const noexcept { return headerFrames; }
    bool lengthIsCertain() const noexcept { return isCertain; }

    const Metadata& metadata() const noexcept { return extras; }

    /** Reads less only at the end. */
    std::size_t read (std::byte* out, std::size_t frames);

    /** Not for a pipe, unless it was made seekable. */
    void rewind();

    /** Nothing can be read afterwards. Windows replaces no file that is open. */
    void close() noexcept { input.close(); }

    /** What was amiss but could be read past. Some of it is known only at the end. */
    const Warnings& warnings() const noexcept { return noted; }

    /** Such as "frame 48000 (1.000 s)". */
    std::string describePosition (std::uint64_t frame) const;

private:
    void examineHeader();
    void open();
    [[noreturn]] void refuse (const std::string& problem);
    void choosePacking (int sndfileFormat);
    void noteDamage();
    void checkRate();
    void warn (const std::string&);

    std::size_t decode (std::byte* out, std::size_t frames);
    void raiseLowAligned (std::byte* samples, std::size_t frames) const;
    void reachEnd();

    Peek peeker();

    InputFile input;
    std::optional<ChunkOutline> outline;
    std::optional<RawSamples> raw;
    std::optional<CafRepair> cafRepair;
    std::unique_ptr<SoundFile> file;

    AudioFormat audioFormat;
    Packing samplePacking = Packing::int32;
    bool isPlain = false, isCertain = false, hasEnded = false;
    bool hidesSize = false; ///< For an MP3 that states no length.
    bool hasMetEnd = false; ///< The decoder has been given the last byte.
    std::optional<std::uint64_t> headerFrames;
    std::uint64_t framesRead = 0, lastRead = 0; ///< The second is where the decoder last read.
    Metadata extras;
    Warnings noted;
};
} // namespace faltung
