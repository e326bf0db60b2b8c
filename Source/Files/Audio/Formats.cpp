#include "Files/Audio/Formats.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/FlacFrames.h"
#include "Files/System/Paths.h"

#include <sndfile.h>

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
using namespace std::string_view_literals;

// libsndfile 1.1 brought MP3. The numbers are fixed, and with them older headers compile too.
constexpr int mpegFormat = 0x230000, mpegLayer3 = 0x0082;

struct ContainerFacts
{
    std::string_view extension, name;
    int format;
};

constexpr std::array<ContainerFacts, 10> containers { { { "wav", "WAV", SF_FORMAT_WAV },
                                                        { "rf64", "RF64", SF_FORMAT_RF64 },
                                                        { "w64", "W64", SF_FORMAT_W64 },
                                                        { "aiff", "AIFF", SF_FORMAT_AIFF },
                                                        { "caf", "CAF", SF_FORMAT_CAF },
                                                        { "au", "AU", SF_FORMAT_AU },
                                                        { "flac", "FLAC", SF_FORMAT_FLAC },
                                                        { "ogg", "Ogg Vorbis", SF_FORMAT_OGG | SF_FORMAT_VORBIS },
                                                        { "opus", "Ogg Opus", SF_FORMAT_OGG | SF_FORMAT_OPUS },
                                                        { "mp3", "MP3", mpegFormat | mpegLayer3 } } };

constexpr std::array<std::pair<std::string_view, Container>, 7> otherExtensions { { { "wave", Container::wav },
                                                                                    { "bwf", Container::wav },
                                                                                    { "irs", Container::wav },
                                                                                    { "aif", Container::aiff },
                                                                                    { "aifc", Container::aiff },
                                                                                    { "oga", Container::vorbis },
                                                                                    { "snd", Container::au } } };

const ContainerFacts& factsOf (Container container)
{
    return containers[static_cast<std::size_t> (container)];
}

Encoding encodingOf (int subtype)
{
    switch (subtype)
    {
        case SF_FORMAT_PCM_S8:
        case SF_FORMAT_PCM_U8: return Encoding::int8;
        case SF_FORMAT_PCM_24:
        case SF_FORMAT_DWVW_24:
        case SF_FORMAT_ALAC_20:
        case SF_FORMAT_ALAC_24: return Encoding::int24;
        case SF_FORMAT_PCM_32:
        case SF_FORMAT_ALAC_32: return Encoding::int32;
        case SF_FORMAT_DOUBLE: return Encoding::float64;
        case SF_FORMAT_FLOAT:
        case SF_FORMAT_VORBIS:
        case SF_FORMAT_OPUS: return Encoding::float32;
        default: return subtype >= mpegLayer3 - 2 ? Encoding::float32 : Encoding::int16;
    }
}

std::string startOf (const Peek& peek)
{
    return peek (pastId3 (peek), 64);
}

std::optional<std::string> foreignWavEncoding (const WavFormat& format)
{
    if (format.channels == 0 || format.rate == 0 || format.bits == 0 || format.channels > 1024)
        return std::nullopt;

    if (format.tag == WavFormat::integer)
        return format.bits > 32 ? std::optional (fmt::format ("{}-bit integer WAV", format.bits)) : std::nullopt;

    if (format.tag == WavFormat::floatingPoint)
        return format.bits % 32 != 0 ? std::optional (fmt::format ("{}-bit float WAV", format.bits)) : std::nullopt;

    return fmt::format ("WAV with the codec 0x{:04x}", format.tag);
}

std::optional<std::string> foreignContainer (std::string_view start)
{
    constexpr std::array<std::pair<std::string_view, std::string_view>, 9> marks {
        { { "wvpk", "WavPack" },
          { "MAC ", "Monkey's Audio" },
          { "DSD ", "DSD" },
          { "FRM8", "DSD" },
          { "TTA1", "True Audio" },
          { "#!AMR", "AMR" },
          { "\x0b\x77", "AC-3" },
          { "\x1a\x45\xdf\xa3", "Matroska or WebM" },
          { "\x30\x26\xb2\x75", "Windows Media" } }
    };

    for (const auto& [mark, name] : marks)
        if (start.starts_with (mark))
            return std::string (name);

    if (hasTextAt (start, 4, "ftyp"))
        return "AAC or ALAC in an MP4 container";

    if (FlacFrame::parse (start))
        return "a piece of FLAC without its header";

    if ((numberAt (start, 0, 2, std::endian::big) & 0xfff6) == 0xfff0)
        return "AAC";

    return std::nullopt;
}
} // namespace

AudioFormat AudioFormat::fromSndfile (int format, int rate, int channels)
{
    AudioFormat result { Container::wav, encodingOf (format & SF_FORMAT_SUBMASK), static_cast<std::uint32_t> (rate),
                         static_cast<std::size_t> (channels) };

    for (std::size_t i = 0; i < containers.size(); ++i)
        if (containers[i].format == (format & SF_FORMAT_TYPEMASK) || containers[i].format == format)
            result.container = static_cast<Container> (i);

    if ((format & SF_FORMAT_TYPEMASK) == mpegFormat)
        result.container = Container::mp3; // of any layer

    return result;
}

int AudioFormat::toSndfile() const
{
    constexpr std::array<int, 6> subtypes { SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                            SF_FORMAT_PCM_32, SF_FORMAT_FLOAT,  SF_FORMAT_DOUBLE };
    const auto isUnsigned = encoding == Encoding::int8 && container <= Container::w64;
    return factsOf (container).format
           | (isLossy() ? 0 : (isUnsigned ? int { SF_FORMAT_PCM_U8 } : subtypes[static_cast<std::size_t> (encoding)]));
}

int AudioFormat::bits() const noexcept
{
    return std::array { 8, 16, 24, 32, 32, 64 }[static_cast<std::size_t> (encoding)];
}

std::string_view AudioFormat::containerName() const
{
    return factsOf (container).name;
}

std::optional<std::string> AudioFormat::misfit() const
{
    const auto isAmong = [this] (std::initializer_list<std::uint32_t> rates)
    { return std::find (rates.begin(), rates.end(), rate) != rates.end(); };

    if (container == Container::opus && ! isAmong ({ 8000, 12000, 16000, 24000, 48000 }))
        return "8, 12, 16, 24 or 48 kHz";

    if (container == Container::mp3 && ! isAmong ({ 8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000 }))
        return "8, 11.025, 12, 16, 22.05, 24, 32, 44.1 or 48 kHz";

    if (container == Container::vorbis && rate > 200000)
        return "rates up to 200 kHz";

    if (container == Container::flac && rate > 65535 && (rate % 10 != 0 || rate > 655350))
        return "any rate up to 65535 Hz, and multiples of 10 up to 655350 Hz";

    if (const std::size_t most = container == Container::mp3 ? 2 : 8;
        channels > most && (container == Container::mp3 || container == Container::flac))
        return fmt::format ("up to {} channels", most);

    return std::nullopt;
}

std::string AudioFormat::description() const
{
    if (isLossy())
        return std::string (factsOf (container).name);

    return fmt::format ("{}-bit {}{}", bits(), encoding >= Encoding::float32 ? "float " : "", factsOf (container).name);
}

std::optional<Container> containerForExtension (std::string_view extension)
{
    for (std::size_t i = 0; i < containers.size(); ++i)
        if (containers[i].extension == extension)
            return static_cast<Container> (i);

    for (const auto& [other, container] : otherExtensions)
        if (other == extension)
            return container;

    return std::nullopt;
}

std::string_view extensionFor (Container container)
{
    return factsOf (container).extension;
}

std::string writableExtensions()
{
    std::string list;

    for (const auto& facts : containers)
        list += fmt::format ("{}.{}", list.empty() ? "" : ", ", facts.extension);

    return list;
}

Encoding nearestEncoding (Container container, Encoding encoding)
{
    if (container > Container::flac)
        return Encoding::int24; // what the lossy encoders are fed

    return container == Container::flac ? std::min (encoding, Encoding::int24) : encoding;
}

Packing packingFor (Encoding encoding, bool isPlain)
{
    switch (encoding)
    {
        case Encoding::float64: return Packing::float64;
        case Encoding::float32: return Packing::float32;
        case Encoding::int16: return isPlain ? Packing::int16 : Packing::int32;
        case Encoding::int24: return isPlain ? Packing::int24 : Packing::int32;
        default: return Packing::int32;
    }
}

bool hasAudioExtension (std::string_view name)
{
    constexpr std::array unwritten { "amb"sv, "sdir"sv, "wir"sv, "mp2"sv, "m4a"sv, "aac"sv, "wma"sv, "wv"sv,
                                     "ape"sv, "dsf"sv,  "dff"sv, "tta"sv, "ac3"sv, "mka"sv, "amr"sv };
    const auto extension = extensionOf (name);
    return containerForExtension (extension)
           || std::find (unwritten.begin(), unwritten.end(), extension) != unwritten.end();
}

bool looksLikeAudio (const Peek& peek)
{
    const auto start = startOf (peek);

    if (hasTextAt (start, 8, "WAVE") || hasTextAt (start, 8, "AIF") || start.starts_with ("riff\x2e\x91")
        || peek (0, 3) == "ID3")
        return true;

    for (const auto mark : { "fLaC"sv, "OggS"sv, "caff"sv, ".snd"sv, "wvIR"sv })
        if (start.starts_with (mark))
            return true;

    // An MPEG frame of layer 2 or 3 with a bit rate and a sample rate that exist. Layer 1 looks like a UTF-16 text.
    const auto header = numberAt (start, 0, 3, std::endian::big);
    const auto layer = (header >> 9) & 3;
    return header >> 13 == 0x7ff && (layer == 1 || layer == 2) && ((header >> 4) & 15) != 15
           && ((header >> 2) & 3) != 3;
}

std::uint64_t pastId3 (const Peek& peek)
{
    const auto tag = peek (0, 10);
    std::uint64_t size = 0;

    for (std::size_t i = 6; i < 10; ++i)
        size = size << 7 | (numberAt (tag, i, 1) & 0x7f);

    return tag.starts_with ("ID3") ? 10 + size : 0;
}

std::optional<std::uint64_t> statedMp3End (const Peek& peek)
{
    const auto start = startOf (peek);
    const auto mark = std::min (start.find ("Xing"), start.find ("Info"));

    if (mark == std::string::npos)
        return std::nullopt;

    const auto hasFramesAndBytes = (numberAt (start, mark + 7, 1) & 3) == 3;
    return hasFramesAndBytes ? pastId3 (peek) + numberAt (start, mark + 12, 4, std::endian::big) : UINT64_MAX;
}

std::optional<std::string> foreignEncoding (const Peek& peek, std::optional<std::uint64_t> fileBytes)
{
    const auto start = startOf (peek);

    if (start.starts_with ("fLaC"))
    {
        const auto bits = ((numberAt (start, 20, 2, std::endian::big) >> 4) & 31) + 1;
        return start.size() < 42 || bits == 8 || bits == 16 || bits == 24
                   ? std::nullopt
                   : std::optional (fmt::format ("{}-bit FLAC", bits));
    }

    if (start.starts_with ("caff") && (hasTextAt (start, 28, "aac") || hasTextAt (start, 28, "ima4")))
        return fmt::format ("CAF with the codec {}", excerpt (start.substr (28, 4)));

    if (start.starts_with ("OggS") && (hasTextAt (start, 28, "Speex") || hasTextAt (start, 29, "FLAC")))
        return hasTextAt (start, 28, "Speex") ? "Ogg Speex" : "Ogg FLAC";

    if (const auto outline = outlineChunks (peek, fileBytes))
    {
        if (const auto* chunk = outline->find ("fmt "))
            return foreignWavEncoding (WavFormat::parse (peek (chunk->offset, 40), outline->order));

        if (const auto aiff = AiffFormat::read (*outline, peek); aiff && ! aiff->isIntegers())
            return fmt::format ("AIFF-C with the codec {}", excerpt (aiff->codec));
        else if (aiff && aiff->bits > 32)
            return fmt::format ("{}-bit integer AIFF", aiff->bits);
    }

    return foreignContainer (start);
}
} // namespace faltung
