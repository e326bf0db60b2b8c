#pragma once

#include "Base/Samples.h"
#include "Files/Audio/Metadata.h"
#include "Files/Audio/SoundFile.h"
#include "Files/System/OutputFile.h"

#include <memory>

namespace faltung
{
/** Writes samples that are already packed. The same samples give the same bytes. What goes wrong throws Error. */
class AudioWriter
{
public:
    struct Length
    {
        std::optional<std::uint64_t> frames; ///< Without it a WAV is laid out so that it can become RF64.
        bool isCertain = false;              ///< Then a header that goes down a pipe states it.
    };

    /** A pipe or a device always gets WAV. */
    AudioWriter (const std::string& name, Overwrite, const AudioFormat&, Metadata, Length);

    AudioWriter (const AudioWriter&) = delete;
    AudioWriter& operator= (const AudioWriter&) = delete;

    /** Throws the Error that writing would, if the format cannot hold such audio. */
    static void requireFit (const std::string& name, const AudioFormat&, Length);

    /** How write() wants its samples. It asks for no dither. */
    Quantizer quantizer() const noexcept { return { packing, format.bits(), false }; }

    void write (const std::byte* samples, std::size_t frames);

    /** Until this has returned, the output's path holds what it held before. */
    void commit();

private:
    WavFormat wavFormat() const;
    void openLibrary (const Length&);
    void encode (const std::byte* samples, std::size_t frames);
    void send (std::string_view bytes);
    void put (std::uint64_t offset, std::string_view bytes);
    void finishChunks();
    void finishCaf();
    void finishLeadingBlocks();
    std::uint64_t audioBytes (std::uint64_t frames) const noexcept;

    AudioFormat format;
    Metadata metadata;
    bool isStream;
    OutputFile output;
    Packing packing = Packing::int32;
    bool isPlain = false, hasSizeLimit = false;
    std::uint64_t framesWritten = 0;
    SpeakerLayout::Order order;
    std::string leadingBlocks, unsentHeader;
    std::unique_ptr<SoundFile> file; ///< Last, since it writes through the rest as it closes.
};
} // namespace faltung
