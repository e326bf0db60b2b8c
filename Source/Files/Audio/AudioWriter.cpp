#include "Files/Audio/AudioWriter.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/OggPages.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace
{
constexpr std::uint64_t headerRoom = 1 << 20;

SF_INFO infoFor (const AudioFormat& format)
{
    SF_INFO info {};
    info.samplerate = static_cast<int> (format.rate);
    info.channels = static_cast<int> (format.channels);
    info.format = format.toSndfile();
    return info;
}

std::uint64_t leadingOffset (const AudioFormat& format)
{
    return format.container == Container::flac ? VorbisTags::flacOffset : 0;
}

[[noreturn]] void refuseFormat (const std::string& name, const AudioFormat& format, const std::string& wayOut)
{
    throw Error ("{}: {} cannot hold {} at {} Hz; {}", name, format.description(), counted (format.channels, "channel"),
                 format.rate, wayOut);
}

[[noreturn]] void refuseSize (const std::string& name, const AudioFormat& format)
{
    throw Error ("{}: it would pass the limit of 4 GiB for {}; write .rf64, .w64 or .caf instead", name,
                 format.description());
}
} // namespace

AudioWriter::AudioWriter (const std::string& name, Overwrite overwrite, const AudioFormat& wanted, Metadata extras,
                          Length length)
    : format (wanted), metadata (std::move (extras)), isStream (OutputFile::isStream (name)), output (name, overwrite),
      isPlain ((isStream || format.container <= Container::w64) && format.encoding != Encoding::int8)
{
    packing = packingFor (format.encoding, isPlain);
    order = metadata.layout().orderIn (format);

    // libsndfile writes no WAV to a pipe.
    if (isStream)
        unsentHeader = wavFormat().header (
            length.isCertain && length.frames ? std::optional (audioBytes (*length.frames)) : std::nullopt);
    else
        openLibrary (length);
}

void AudioWriter::requireFit (const std::string& name, const AudioFormat& format, Length length)
{
    if (const auto taken = format.misfit())
        refuseFormat (name, format, fmt::format ("it takes {}, so convert the input first, or write .wav", *taken));

    const auto bytes = length.frames.value_or (0) * format.channels * static_cast<std::uint64_t> (format.bits() / 8);

    if (length.isCertain && bytes > fourGiB - headerRoom
        && (format.container == Container::aiff || format.container == Container::au))
        refuseSize (name, format);
}

std::uint64_t AudioWriter::audioBytes (std::uint64_t frames) const noexcept
{
    return frames * format.channels * static_cast<std::uint64_t> (format.bits() / 8);
}

WavFormat AudioWriter::wavFormat() const
{
    using Kind = SpeakerLayout::Kind;
    const auto& layout = metadata.layout();

    return { isFloat (packing) ? WavFormat::floatingPoint : WavFormat::integer,
             format.channels > 2 || layout.kind == Kind::speakers || layout.kind == Kind::bFormat,
             format.channels,
             static_cast<std::size_t> (audioBytes (1)),
             static_cast<std::size_t> (format.bits()),
             format.rate,
             layout.mask,
             layout.kind == Kind::bFormat };
}

void AudioWriter::openLibrary (const Length& length)
{
    requireFit (output.file().name(), format, length);
    auto info = infoFor (format);
    const auto room = fourGiB - headerRoom - metadata.trailingChunks (format).size();
    const auto fitsWav = length.frames && audioBytes (*length.frames) < (length.isCertain ? room : room / 2);
    hasSizeLimit = format.container == Container::aiff || format.container == Container::au
                   || (format.container == Container::wav && fitsWav);

    if (format.container == Container::wav && (! fitsWav || wavFormat().isExtensible))
        info.format = (info.format & SF_FORMAT_SUBMASK) | (fitsWav ? SF_FORMAT_WAVEX : SF_FORMAT_RF64);

    auto& target = output.file();
    leadingBlocks = metadata.leadingBlocks (format);
    file = std::make_unique<SoundFile> (SoundFile::Io { [&] { return target.size().value_or (0); },
                                                        {},
                                                        [this] (std::uint64_t at, std::string_view bytes)
                                                        { put (at, bytes); } },
                                        SFM_WRITE, info);
    file->rethrow();

    if (file->get() == nullptr)
        refuseFormat (target.name(), format, "write .wav instead");

    // The PEAK chunk holds the time of day. In RF64 it is off to begin with, and asking for that turns it on.
    if ((info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64)
        sf_command (file->get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    else if (format.container == Container::wav)
        sf_command (file->get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);

    if (double compression = format.container == Container::mp3 ? 0 : 0.15; format.isLossy())
        sf_command (file->get(), SFC_SET_COMPRESSION_LEVEL, &compression, sizeof (compression));

    metadata.giveTo (file->get(), format.container);
}

void AudioWriter::put (std::uint64_t offset, std::string_view bytes)
{
    output.file().writeAt (offset + (offset >= leadingOffset (format) ? leadingBlocks.size() : 0), bytes);

    // When a header shrinks, libsndfile would take the end of the old one for audio.
    if (offset == 0 && framesWritten == 0 && format.container < Container::flac)
        output.file().truncate (bytes.size());
}

void AudioWriter::write (const std::byte* samples, std::size_t frames)
{
    if (frames == 0)
        return;

    framesWritten += frames;

    if (hasSizeLimit && audioBytes (framesWritten) > fourGiB - headerRoom)
        refuseSize (output.file().name(), format);

    if (! isStream)
    {
        // The Vorbis encoder takes a piece of its input on the stack.
        const auto piece = format.isLossy() ? 4096 : frames;

        for (std::size_t done = 0; done < frames; done += piece)
            encode (samples + done * format.channels * bytesOf (packing), std::min (piece, frames - done));
    }
    else if (isPlain)
    {
        send ({ reinterpret_cast<const char*> (samples), static_cast<std::size_t> (audioBytes (frames)) });
    }
    else
    {
        std::string bytes (frames * format.channels, '\0');

        for (std::size_t n = 0; n < bytes.size(); ++n)
            bytes[n] = static_cast<char> (samples[4 * n + 3] ^ std::byte { 0x80 });

        send (bytes);
    }
}

// sox tells the format from what one read of a pipe gives it, and a header alone is too little for that.
void AudioWriter::send (std::string_view bytes)
{
    if (unsentHeader.empty())
        output.file().write (bytes);
    else
        output.file().write (std::exchange (unsentHeader, {}).append (bytes));
}

void AudioWriter::encode (const std::byte* samples, std::size_t frames)
{
    const auto count = static_cast<sf_count_t> (frames), bytes = static_cast<sf_count_t> (audioBytes (1));
    sf_count_t taken = 0;
    std::vector<std::byte> reordered;

    if (! order.empty())
    {
        reordered.assign (samples, samples + frames * format.channels * bytesOf (packing));
        reorderChannels (order, Toward::file, reordered.data(), frames, packing);
        samples = reordered.data();
    }

    if (isPlain)
        taken = sf_write_raw (file->get(), samples, count * bytes) / bytes;
    else if (packing == Packing::float64)
        taken = sf_writef_double (file->get(), reinterpret_cast<const double*> (samples), count);
    else if (packing == Packing::float32)
        taken = sf_writef_float (file->get(), reinterpret_cast<const float*> (samples), count);
    else
        taken = sf_writef_int (file->get(), reinterpret_cast<const int*> (samples), count);

    file->rethrow();

    if (taken != count)
        throw Error ("{}: cannot write it as {} with {} at {} Hz ({}); write .wav instead", output.file().name(),
                     format.description(), counted (format.channels, "channel"), format.rate, file->problem());
}

void AudioWriter::commit()
{
    if (isStream)
    {
        send (std::string (audioBytes (framesWritten) % 2, '\0'));

        if (const auto end = output.file().position(); output.file().canSeek())
        {
            output.file().writeAt (0, wavFormat().header (audioBytes (framesWritten)));
            output.file().seek (end);
        }

        return;
    }

    // The compressing formats write no header until they are given audio, or told to. Opus needs some audio, which its
    // last page then disowns, in steps of 48 kHz.
    const auto isEmptyOpus = framesWritten == 0 && format.container == Container::opus;

    if (isEmptyOpus)
        encode (std::vector<std::byte> (format.channels * bytesOf (packing)).data(), 1);
    else if (framesWritten == 0 && format.container >= Container::flac)
        sf_command (file->get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);

    file->close();

    if (const auto comments = metadata.oggComments (format.container); ! comments.empty())
        replaceSecondOggPacket (output.file(), comments);

    if (format.isOgg())
        finishOggPages (output.file(), isEmptyOpus ? 48000 / format.rate : 0);
    else if (format.container <= Container::rf64 || format.container == Container::aiff)
        finishChunks();
    else if (format.container == Container::caf)
        finishCaf();
    else if (! leadingBlocks.empty())
        finishLeadingBlocks();

    output.commit();
}

// Ours go into the gap that put() has left. FLAC may have only one block of comments, so libFLAC's becomes padding.
void AudioWriter::finishLeadingBlocks()
{
    auto bytes = leadingBlocks;

    if (format.container == Container::flac)
    {
        auto header = output.file().readAt (VorbisTags::flacOffset + bytes.size(), 4);
        header.at (0) = static_cast<char> ((numberAt (header, 0, 1) & 0x80) | 1);
        bytes += header + std::string (numberAt (header, 1, 3, std::endian::big), '\0');
    }

    output.file().writeAt (leadingOffset (format), bytes);
}

void AudioWriter::finishCaf()
{
    auto& target = output.file();
    const auto chunks = cafChunks (peekAt (target), target.size().value_or (0));

    if (chunks.size() < 2 || chunks.back().id != "data")
        throw Error ("{}: libsndfile left it without a whole header; write another format", target.name());

    // libsndfile pads the audio to an even size, and counts the pad. Before the audio is a count of edits.
    const auto size = 4 + audioBytes (framesWritten), end = chunks.back().offset + size;
    target.writeAt (chunks.back().offset - 8, toBytes (size, 8, bigEndian));
    target.truncate (end);

    const auto layout = metadata.layout().coreAudioChunk (format.channels);
    const auto chunk = "chan" + toBytes (layout.size(), 8, bigEndian) + layout;

    if (const auto& spare = chunks[chunks.size() - 2];
        ! layout.empty() && spare.id == "free" && spare.size >= chunk.size())
        target.writeAt (spare.offset - 12, chunk + "free" + toBytes (spare.size - chunk.size(), 8, bigEndian));
    else if (! layout.empty())
        target.writeAt (end, chunk);
}

void AudioWriter::finishChunks()
{
    auto& target = output.file();
    const auto outline = outlineChunks (peekAt (target), target.size());

    if (! outline)
        throw Error ("{}: libsndfile left it without a whole header; write another format", target.name());

    // libsndfile makes up a mask of its own.
    if (const auto* place = outline->find ("fmt "); place != nullptr && place->size >= 40 && wavFormat().isExtensible)
        target.writeAt (place->offset + 20, wavFormat().layoutBytes());

    auto end = outline->audioOffset + outline->statedAudioBytes;

    // In AIFF it counts the byte that pads an odd size as audio.
    if (const auto* place = outline->find ("COMM"))
    {
        end = outline->audioOffset + 8 + audioBytes (framesWritten);
        target.writeAt (place->offset + 2, toBytes (framesWritten, 4, outline->order));
        target.writeAt (outline->audioOffset - 4, toBytes (end - outline->audioOffset, 4, outline->order));
    }

    const auto trailing = std::string (end % 2, '\0') + metadata.trailingChunks (format);
    target.writeAt (end, trailing);
    end += trailing.size();

    if (const auto* sizes = outline->find ("ds64"))
        target.writeAt (sizes->offset, toBytes (end - 8, 8));
    else if (end - 8 < fourGiB)
        target.writeAt (4, toBytes (end - 8, 4, outline->order));
    else
        throw Error ("{}: with its tags it would pass the limit of 4 GiB; write .rf64 instead", target.name());
}
} // namespace faltung
