#include "Files/Audio/AudioReader.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/FlacFrames.h"
#include "Files/Audio/OggPages.h"
#include "Files/System/Paths.h"

#include <algorithm>
#include <cstring>
#include <tuple>
#include <utility>

namespace faltung
{
namespace
{
using Damage = ChunkOutline::Damage;
constexpr auto cutShortWarning = "it is cut short; what is there was read";
constexpr auto strayWarning = "it goes on past the length that its header states, and the rest was left out; if that "
                              "is audio, convert it with ffmpeg";
constexpr std::uint64_t endless = std::uint64_t { 1 } << 60;

std::string adviceToConvert (const InputFile& input, std::string_view codec = "pcm_f32le")
{
    // ffmpeg takes what stands before a colon for a protocol, and a dash for a flag.
    const auto& name = input.name();
    const auto needsFolder =
        ! toPath (name).has_root_path() && (name.starts_with ('-') || name.find (':') != std::string::npos);
    return fmt::format ("convert it: ffmpeg -i {} -c:a {} converted.wav",
                        input.isPipe() ? "FILE" : shellQuoted (needsFolder ? "./" + name : name), codec);
}

/** For the containers that have no outline of ours, libsndfile's log is the only sign. */
bool logSaysCutShort (const std::string& log)
{
    for (const auto* line : { "\nriff : ", "\ndata : ", "Data Size   : " })
        if (const auto at = log.find (line);
            at != std::string::npos && log.find ("(should be", at) < log.find ('\n', at + 1))
            return true;

    return false;
}
} // namespace

AudioReader::AudioReader (InputFile source) : input (std::move (source))
{
    examineHeader();

    if (! raw && ! input.size())
    {
        if (! looksLikeAudio (peeker()))
            refuse ({});

        input.makeSeekable();
        examineHeader();
    }

    cafRepair = CafRepair::find (peeker(), input.size().value_or (0));
    open();

    // libsndfile would stop at a length that it estimates from the first frame and the file's size, which for a
    // variable bit rate can be a small part of the audio. With a far larger size it stops where the file does.
    hidesSize = audioFormat.container == Container::mp3 && ! statedMp3End (peeker());

    if (hidesSize)
        open();

    noteDamage();
    checkRate();

    // A damaged header may still give up its tags.
    SF_INFO ignored {};
    const auto header =
        raw && outline ? input.peek (0, static_cast<std::size_t> (outline->audioOffset) + 1024) : std::string();
    const auto readHeader = [&] (std::uint64_t at, void* bytes, std::size_t count)
    { return at < header.size() ? header.copy (static_cast<char*> (bytes), count, static_cast<std::size_t> (at)) : 0; };
    const auto tagged = raw ? std::make_unique<SoundFile> (
                            SoundFile::Io { [&] { return header.size(); }, readHeader, {} }, SFM_READ, ignored)
                            : nullptr;
    extras = Metadata ((tagged ? tagged : file)->get(), outline ? &*outline : nullptr, peeker(),
                       SpeakerLayout::read (peeker(), input.size(), audioFormat), headerFrames);
}

Peek AudioReader::peeker()
{
    return [this] (std::uint64_t offset, std::size_t count) { return input.peek (offset, count); };
}

void AudioReader::examineHeader()
{
    outline = outlineChunks (peeker(), input.size());
    raw = RawSamples::find (outline ? &*outline : nullptr, peeker(), input.size(), name());
}

void AudioReader::open()
{
    const auto start = raw ? raw->offset : 0;
    const auto length = (raw ? raw->bytes : input.size()).value_or (endless);
    const auto claimed = hidesSize ? 64 * length + 4096 : length;

    const auto readWithin = [this, start, length, claimed] (std::uint64_t at, void* bytes,
                                                            std::size_t count) -> std::size_t
    {
        hasMetEnd = hasMetEnd || (at <= length && at + count >= length);

        if (at < length)
        {
            const auto got =
                input.read (start + at, bytes, static_cast<std::size_t> (std::min<std::uint64_t> (count, length - at)));

            lastRead = at;

            if (cafRepair)
                cafRepair->apply (at, static_cast<char*> (bytes), got);

            return got;
        }

        // The decoder looks for a tag at what it takes for the end.
        std::memset (bytes, 0, count);
        return at >= length + 1024 && at + count <= claimed ? count : 0;
    };

    auto info = raw ? raw->info : SF_INFO {};
    file =
        std::make_unique<SoundFile> (SoundFile::Io { [claimed] { return claimed; }, readWithin, {} }, SFM_READ, info);
    file->rethrow();

    if (file->get() == nullptr)
        refuse (file->problem());

    audioFormat = AudioFormat::fromSndfile (info.format, info.samplerate, info.channels);
    audioFormat.container = raw ? raw->container : audioFormat.container;
    requireChannels (name(), audioFormat.channels);
    choosePacking (info.format);

    if (raw && raw->isLowAligned)
        audioFormat.encoding = Encoding::int24;

    const auto frames = static_cast<std::uint64_t> (info.frames);
    const auto isUnknown = hidesSize || length == endless || frames >= endless
                           || (frames == 0 && audioFormat.container >= Container::flac);
    headerFrames = isUnknown ? std::nullopt : std::optional (frames);
    isCertain = input.size() && audioFormat.container < Container::flac
                && (info.format & SF_FORMAT_SUBMASK) <= SF_FORMAT_DOUBLE
                && ! (raw && audioFormat.encoding == Encoding::int8);
    framesRead = 0;
    hasEnded = hasMetEnd = false;
}

void AudioReader::refuse (const std::string& problem)
{
    if (const auto encoding = foreignEncoding (peeker(), input.size()))
    {

        const auto* codec = encoding->starts_with ("64") || encoding->starts_with ("32") ? "pcm_f64le" : "pcm_f32le";
        throw Error ("{}: it is {}, which cannot be read; {}", name(), *encoding, adviceToConvert (input, codec));
    }

    if (input.peek (0, 1).empty())
        throw Error ("{}: it is empty, so it is not audio; check where it came from", name());

    if (! looksLikeAudio (peeker()))
        throw Error ("{}: it is not audio of a known kind; give WAV, W64, AIFF, CAF, FLAC, Ogg or MP3", name());

    throw Error ("{}: its header is damaged ({}); export it again", name(), problem);
}

void AudioReader::choosePacking (int format)
{
    const auto subtype = format & SF_FORMAT_SUBMASK, major = format & SF_FORMAT_TYPEMASK;
    const auto isPcm = subtype == SF_FORMAT_PCM_16 || subtype == SF_FORMAT_PCM_24 || subtype == SF_FORMAT_PCM_32
                       || subtype == SF_FORMAT_FLOAT || subtype == SF_FORMAT_DOUBLE;
    const auto isWavLike = major == SF_FORMAT_WAV || major == SF_FORMAT_WAVEX || major == SF_FORMAT_RF64
                           || major == SF_FORMAT_W64 || major == SF_FORMAT_RAW;
    isPlain = isPcm && isWavLike && sf_command (file->get(), SFC_RAW_DATA_NEEDS_ENDSWAP, nullptr, 0) == SF_FALSE;
    samplePacking = packingFor (audioFormat.encoding, isPlain);
}

void AudioReader::noteDamage()
{
    const auto oggEnd =
        input.peek (0, 4) == "OggS" ? examineOggEnd (peeker(), input.size().value_or (0)) : OggEnd::whole;
    auto damage = outline ? outline->damage : (cafRepair ? cafRepair->damage : Damage::none);

    if (! outline && (oggEnd == OggEnd::cutShort || logSaysCutShort (file->log())))
        damage = Damage::cutShort;

    if (oggEnd == OggEnd::otherStream)
        throw Error ("{}: it is several Ogg streams in a chain, which cannot be read; {}", name(),
                     adviceToConvert (input));

    if (damage == Damage::sizeUnknown && ! raw && headerFrames == 0 && outline && outline->audioBytes > 8)
        throw Error ("{}: its header states no length, and its encoding cannot be read without; {}", name(),
                     adviceToConvert (input));

    if (damage == Damage::sizeUnknown && ! isPipe())
        warn ("its header states no length, so it was read to its end");
    else if (damage == Damage::cutShort)
        warn (cutShortWarning);
    else if (damage == Damage::strayBytes)
        warn (strayWarning + std::string (" -ignore_length 1"));

    if (const auto end = audioFormat.container == Container::mp3 ? statedMp3End (peeker()) : std::nullopt;
        end && *end < UINT64_MAX && *end + 4096 < input.size() && input.peek (*end, 8) != "APETAGEX")
        warn (strayWarning);
}

void AudioReader::checkRate()
{
    if (const auto rate = statedRate (outline ? &*outline : nullptr, peeker()); rate && *rate != audioFormat.rate)
        warn (fmt::format ("its rate of {:.9g} Hz was taken as {} Hz", *rate, audioFormat.rate));

    const auto change = audioFormat.container == Container::flac
                            ? findFlacChange (peeker(), pastId3 (peeker()), audioFormat.rate)
                            : std::nullopt;

    if (change)
        throw Error ("{}: its rate changes from {} Hz to {} Hz at {}; split it there, or resample it with ffmpeg",
                     name(), audioFormat.rate, change->rate, describePosition (change->frame));
}

void AudioReader::warn (const std::string& text)
{
    if (std::none_of (noted.begin(), noted.end(), [&] (const Diagnostic& known) { return known.text == text; }))
        noted.add ("{}: {}", name(), text);
}

std::size_t AudioReader::decode (std::byte* out, std::size_t frames)
{
    const auto count = static_cast<sf_count_t> (frames), bytes = static_cast<sf_count_t> (frameBytes());
    sf_count_t got = 0;

    if (isPlain)
        got = sf_read_raw (file->get(), out, count * bytes) / bytes;
    else if (samplePacking == Packing::float64)
        got = sf_readf_double (file->get(), reinterpret_cast<double*> (out), count);
    else if (samplePacking == Packing::float32)
        got = sf_readf_float (file->get(), reinterpret_cast<float*> (out), count);
    else
        got = sf_readf_int (file->get(), reinterpret_cast<int*> (out), count);

    return static_cast<std::size_t> (std::max<sf_count_t> (got, 0));
}

std::size_t AudioReader::read (std::byte* out, std::size_t frames)
{
    if (hasEnded || frames == 0)
        return 0;

    auto got = decode (out, frames);
    file->rethrow();

    // A compressed frame that the end of the file cuts in two is an error to its decoder.
    if (const auto problem = file->problem();
        ! problem.empty() && got < frames && hasMetEnd && (hidesSize || problem.ends_with ("lost sync")))
        warn (cutShortWarning);
    else if (! problem.empty())
        throw Error ("{}: it cannot be decoded past {}: {}; it is damaged, or changes its format there", name(),
                     describePosition (framesRead + got), problem);

    if (raw && raw->isLowAligned)
        raiseLowAligned (out, got);

    reorderChannels (extras.layout().order, Toward::memory, out, got, samplePacking);

    // With no size to go by, the byte that pads an odd count of 8-bit samples would end the audio with a click.
    if (raw && outline && outline->damage == Damage::sizeUnknown && audioFormat.encoding == Encoding::int8
        && audioFormat.channels == 1 && got < frames && got > 0 && (framesRead + got) % 2 == 0
        && out[4 * got - 1] == std::byte { 0x80 })
    {
        --got;
        headerFrames.reset();
    }

    framesRead += got;

    if (got < frames)
        reachEnd();

    return got;
}

// arecord's S24_LE. Other programs have used the same header for other layouts, which the spare byte gives away.
void AudioReader::raiseLowAligned (std::byte* samples, std::size_t frames) const
{
    for (std::size_t n = 0; n < frames * audioFormat.channels; ++n)
    {
        std::uint32_t word = 0;
        std::memcpy (&word, samples + 4 * n, 4);

        if (word >> 24 != 0 && word >> 23 != 0x1ff)
            throw Error ("{}: its header states 24 bits in 4 bytes, but {} holds something else; export it again",
                         name(), describePosition (framesRead + n / audioFormat.channels));

        word <<= 8;
        std::memcpy (samples + 4 * n, &word, 4);
    }
}

void AudioReader::reachEnd()
{
    hasEnded = true;

    if (std::exchange (firstLength, framesRead).value_or (framesRead) != framesRead)
        refuseChange();

    // The decoder stops without a word when it has read the header of a frame of another format.
    if (hidesSize && ! hasMetEnd && numberAt (input.peek (lastRead, 2), 0, 2, std::endian::big) >> 5 == 0x7ff)
        throw Error ("{}: its rate or its channels change at {}; split it there, or convert it with ffmpeg", name(),
                     describePosition (framesRead));

    if (headerFrames && framesRead < *headerFrames && noted.empty())
        warn (fmt::format ("it is cut short or damaged: {} of its {} frames could be read", framesRead, *headerFrames));

    // The program at the other end of a pipe would take it badly if its last chunks were not read.
    if (! input.size() && outline && outline->audioBytes)
    {
        std::string rest (65536, '\0');
        auto at = outline->audioOffset + *outline->audioBytes;

        while (const auto count = input.read (at, rest.data(), rest.size()))
            at += count;

        if (const auto formEnd = 8 + numberAt (input.peek (4, 4), 0, 4, outline->order); at > formEnd + 4096)
            warn (strayWarning + std::string (" -ignore_length 1"));
    }
}

void AudioReader::rewind()
{
    const auto traits = [this] { return std::tuple (audioFormat.rate, audioFormat.channels, samplePacking); };
    const auto before = traits();
    open();

    if (traits() != before)
        refuseChange();
}

void AudioReader::requireReadWhole() const
{
    const auto isStray = [] (const Diagnostic& warning) { return warning.text.starts_with (strayWarning); };

    if ((outline && outline->mayHaveMoreAudio) || std::any_of (noted.begin(), noted.end(), isStray))
        throw Error ("{}: it goes on past the length that its header states, and replacing it would destroy the rest; "
                     "write to another name",
                     name());
}

void requireReadWhole (const std::string& name)
{
    if (InputFile file (name);
        looksLikeAudio ([&] (std::uint64_t at, std::size_t count) { return file.peek (at, count); }))
        AudioReader (std::move (file)).requireReadWhole();
}

} // namespace faltung
