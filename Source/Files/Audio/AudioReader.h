#pragma once

#include "Files/Audio/Metadata.h"
#include "Files/Audio/RawSamples.h"
#include "Files/Audio/SoundFile.h"
#include "Files/System/InputFile.h"
#include "Render/FrameSource.h"

#include <memory>

namespace faltung
{
/** Reads audio of any kind, as interleaved frames in whichever Packing costs the least, and with speakers in WAV's
    order. What goes wrong throws Error.

    Only plain WAV streams through a pipe. Anything else that comes by one is copied to a temporary file first.
*/
class AudioReader final : public FrameSource
{
public:
    explicit AudioReader (InputFile);

    AudioReader (const AudioReader&) = delete;
    AudioReader& operator= (const AudioReader&) = delete;

    const std::string& name() const override { return input.name(); }
    bool isPipe() const noexcept { return input.isPipe(); }

    const AudioFormat& format() const noexcept { return audioFormat; }
    std::uint32_t rate() const override { return audioFormat.rate; }
    ChannelLayout layout() const override { return extras.layout().toChannelLayout (audioFormat.channels); }
    Packing packing() const override { return samplePacking; }
    int bits() const override { return audioFormat.bits(); }
    std::vector<Loop> loops() const override { return extras.loops(); }
    std::optional<std::uint64_t> expectedFrames() const override { return headerFrames; }
    bool lengthIsCertain() const override { return isCertain; }

    const Metadata& metadata() const noexcept { return extras; }

    std::size_t read (std::byte* out, std::size_t frames) override;

    /** A pipe can be rewound only if it was made seekable. */
    void rewind() override;

    /** Nothing can be read afterwards. Windows replaces no file that is open. */
    void close() noexcept { input.close(); }

    /** Throws Error if the file may hold audio that is not read, and that replacing it would destroy. */
    void requireReadWhole() const;

    /** Faults that did not stop the reading. Some are known only at the end. */
    const Warnings& warnings() const noexcept { return noted; }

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
    std::optional<std::uint64_t> firstLength;   ///< The frames of the first reading that reached the end.
    std::uint64_t framesRead = 0, lastRead = 0; ///< The second is where the decoder last read.
    Metadata extras;
    Warnings noted;
};

/** AudioReader::requireReadWhole() for the file of that name, if it is audio. */
void requireReadWhole (const std::string& name);
} // namespace faltung
