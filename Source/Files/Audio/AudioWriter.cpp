#include "Files/Audio/AudioWriter.h"

#include "Files/Audio/OggPages.h"
#include "Settings/Error.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr std::uint64_t fourGiB = std::uint64_t { 1 } << 32, headerRoom = 1 << 20;
} // namespace

AudioWriter::AudioWriter (const std::string& name, Overwrite overwrite, const AudioFormat& wanted, Metadata extras,
                          Length length)
    : format (wanted), metadata (std::move (extras)), isStream (OutputFile::isStream (name)), output (name, overwrite),
      isPlain ((isStream || format.container <= Container::w64) && format.encoding != Encoding::int8)
{
    packing = packingFor (format.encoding, isPlain);

    if (isStream)
        output.file().write (streamFormat().header (
            length.isCertain && length.frames ? std::optional (audioBytes (*length.frames)) : std::nullopt));
    else
        openLibrary (length);
}

std::uint64_t AudioWriter::audioBytes (std::uint64_t frames) const noexcept
{
    return frames * format.channels * static_cast<std::uint64_t> (format.bits() / 8);
}

// libsndfile writes no WAV to a pipe.
WavFormat AudioWriter::streamFormat() const
{
    return { isFloat (packing) ? WavFormat::floatingPoint : WavFormat::integer,
             format.channels > 2 || metadata.channelMask() != 0,
             format.channels,
             static_cast<std::size_t> (audioBytes (1)),
             static_cast<std::size_t> (format.bits()),
             format.rate,
             metadata.channelMask() };
}

void AudioWriter::openLibrary (const Length& length)
{
    SF_INFO info {};
    info.samplerate = static_cast<int> (format.rate);
    info.channels = static_cast<int> (format.channels);
    info.format = format.toSndfile();

    const auto room = fourGiB - headerRoom - metadata.trailingChunks (format.container).size();
    const auto fitsWav = length.frames && audioBytes (*length.frames) < (length.isCertain ? room : room / 2);
    hasSizeLimit = format.container == Container::aiff || format.container == Container::au
                   || (format.container == Container::wav && fitsWav);

    if (format.container == Container::wav && (! fitsWav || format.channels > 2 || metadata.hasChannelLayout()))
        info.format = (info.format & SF_FORMAT_SUBMASK) | (fitsWav ? SF_FORMAT_WAVEX : SF_FORMAT_RF64);

    auto& target = output.file();
    flacBlocks = format.container == Container::flac ? metadata.flacBlocks() : std::string();
    file = std::make_unique<SoundFile> (SoundFile::Io { [&] { return target.size().value_or (0); },
                                                        {},
                                                        [this] (std::uint64_t at, std::string_view bytes)
                                                        { put (at, bytes); } },
                                        SFM_WRITE, info);
    file->rethrow();

    if (file->get() == nullptr)
        throw Error ("{}: {} cannot hold {} at {} Hz; write .wav instead", target.name(), format.description(),
                     counted (format.channels, "channel"), format.rate);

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
    output.file().writeAt (offset + (offset >= FlacTags::offset ? flacBlocks.size() : 0), bytes);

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
        throw Error ("{}: it would pass the limit of 4 GiB for {}; write .rf64, .w64 or .caf instead",
                     output.file().name(), format.description());

    if (! isStream)
    {
        // The Vorbis encoder takes a piece of its input on the stack.
        const auto piece = format.isLossy() ? 4096 : frames;

        for (std::size_t done = 0; done < frames; done += piece)
            encode (samples + done * format.channels * bytesOf (packing), std::min (piece, frames - done));
    }
    else if (isPlain)
    {
        output.file().write (
            { reinterpret_cast<const char*> (samples), static_cast<std::size_t> (audioBytes (frames)) });
    }
    else
    {
        std::string bytes (frames * format.channels, '\0');

        for (std::size_t n = 0; n < bytes.size(); ++n)
            bytes[n] = static_cast<char> (samples[4 * n + 3] ^ std::byte { 0x80 });

        output.file().write (bytes);
    }
}

void AudioWriter::encode (const std::byte* samples, std::size_t frames)
{
    const auto count = static_cast<sf_count_t> (frames), bytes = static_cast<sf_count_t> (audioBytes (1));
    sf_count_t taken = 0;
    std::vector<std::byte> reordered;

    if (format.isOgg())
    {
        reordered.assign (samples, samples + frames * format.channels * bytesOf (packing));
        reorderChannels (ChannelOrder::ogg, reordered.data(), frames, format.channels);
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
        output.file().write (std::string (audioBytes (framesWritten) % 2, '\0'));

        if (const auto end = output.file().position(); output.file().canSeek())
        {
            output.file().writeAt (0, streamFormat().header (audioBytes (framesWritten)));
            output.file().seek (end);
        }

        return;
    }

    // The compressing formats write no header until they are given audio, or told to.
    if (framesWritten == 0 && format.container >= Container::flac)
        sf_command (file->get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);

    file->close();

    if (format.isOgg())
        fixOggSerial (output.file());
    else if (format.container <= Container::rf64 || format.container == Container::aiff)
        finishChunks();
    else if (format.container == Container::flac)
        finishFlacBlocks();

    output.commit();
}

// Ours go into the gap that put() has left. There may be only one block of comments, so libFLAC's becomes padding.
void AudioWriter::finishFlacBlocks()
{
    auto header = output.file().readAt (FlacTags::offset + flacBlocks.size(), 4);
    header.replace (0, 1, toBytes ((numberAt (header, 0, 1) & 0x80) | 1, 1));
    output.file().writeAt (FlacTags::offset,
                           flacBlocks + header + std::string (numberAt (header, 1, 3, std::endian::big), '\0'));
}

void AudioWriter::finishChunks()
{
    auto& target = output.file();
    const auto outline =
        outlineChunks ([&] (std::uint64_t at, std::size_t count) { return target.readAt (at, count); }, target.size());

    if (! outline)
        throw Error ("{}: libsndfile left it without a whole header; write another format", target.name());

    // libsndfile makes up a mask where there is none, and drops one that it cannot match to the channels.
    if (const auto* place = outline->find ("fmt ");
        place != nullptr && place->size >= 40
        && (metadata.channelMask() != 0 || (! metadata.hasChannelLayout() && format.channels > 2)))
        target.writeAt (place->offset + 20, toBytes (metadata.channelMask(), 4));

    auto end = outline->audioOffset + outline->statedAudioBytes;
    const auto trailing = std::string (end % 2, '\0') + metadata.trailingChunks (format.container);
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
