#include "Files/Audio/RawSamples.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/OggPages.h"

#include <array>
#include <cmath>

namespace faltung
{
namespace
{
using Damage = ChunkOutline::Damage;

/** The libsndfile subtype of samples that need no header to be read, or 0. */
int rawSubtype (const WavFormat& format)
{
    const auto bytes = format.frameBytes / format.channels;

    if (format.frameBytes % format.channels != 0
        || (bytes != (format.bits + 7) / 8 && ! (bytes == 4 && format.bits == 24)))
        return 0;

    if (format.tag == WavFormat::integer && bytes >= 1 && bytes <= 4)
        return std::array<int, 4> { SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32 }[bytes - 1];

    if (format.tag == WavFormat::floatingPoint && (format.bits == 32 || format.bits == 64))
        return bytes == 4 ? SF_FORMAT_FLOAT : SF_FORMAT_DOUBLE;

    if (bytes == 1 && (format.tag == WavFormat::aLaw || format.tag == WavFormat::muLaw))
        return format.tag == WavFormat::aLaw ? SF_FORMAT_ALAW : SF_FORMAT_ULAW;

    return 0;
}

SF_INFO describe (const std::string& name, std::size_t channels, double rate, int subtype, std::endian order)
{
    requireChannels (name, channels);

    if (channels == 0 || ! (rate >= 1 && rate <= 0x7fffffff))
        throw Error ("{}: its header is damaged: it states {} at {} Hz; export it again", name,
                     counted (channels, "channel"), rate);

    SF_INFO info {};
    info.samplerate = static_cast<int> (rate);
    info.channels = static_cast<int> (channels);
    info.format =
        SF_FORMAT_RAW | subtype | (order == std::endian::big ? int { SF_ENDIAN_BIG } : int { SF_ENDIAN_LITTLE });
    return info;
}

std::optional<RawSamples> inWav (const ChunkOutline& outline, const WavFormat& format, bool isPipe,
                                 const std::string& name)
{
    const auto subtype = format.channels > 0 ? rawSubtype (format) : 0;
    const auto info = describe (name, format.channels, format.rate, subtype, outline.order);

    if (subtype == 0 && format.tag == WavFormat::integer && format.bits <= 32
        && format.frameBytes > format.channels * ((format.bits + 7) / 8))
        throw Error ("{}: its header states {}-bit samples in frames of {} bytes, which do not fit; export it again",
                     name, format.bits, format.frameBytes);

    // libsndfile takes every extensible W64 for integers.
    const auto isWave64 = outline.form == ChunkOutline::Form::wave64;
    const auto hasWideSlots = subtype == SF_FORMAT_PCM_32 && format.bits == 24;
    const auto isMisread = hasWideSlots || outline.isWir || (isWave64 && format.isExtensible);

    if (subtype == 0
        || ! (isMisread || isPipe || outline.damage == Damage::sizeUnknown || outline.damage == Damage::cutShort))
        return std::nullopt;

    return RawSamples { info, isWave64 ? Container::w64 : Container::wav, outline.audioOffset, outline.audioBytes,
                        hasWideSlots && ! format.isExtensible };
}

/** Fewer than 8 bits stand at the top of a byte, and a file of no frames needs no sound chunk. */
std::optional<RawSamples> inAiff (const ChunkOutline& outline, const AiffFormat& format, const Peek& peek,
                                  const std::string& name)
{
    if (outline.audioOffset > 0 && ! (format.isIntegers() && format.bits >= 1 && format.bits < 8))
        return std::nullopt;

    const auto subtype =
        format.bits <= 8 ? SF_FORMAT_PCM_S8 : (format.bits <= 16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24);
    const auto skipped = 8 + numberAt (peek (outline.audioOffset, 4), 0, 4, std::endian::big);
    const auto present = outline.audioBytes.value_or (0);
    return RawSamples { describe (name, format.channels, format.rate, subtype, std::endian::big), Container::aiff,
                        outline.audioOffset + skipped,
                        std::min (present - std::min (present, skipped), format.frames * format.channels) };
}
} // namespace

std::optional<RawSamples> RawSamples::find (const ChunkOutline* outline, const Peek& peek,
                                            std::optional<std::uint64_t> fileBytes, const std::string& name)
{
    if (const auto* place = outline != nullptr ? outline->find ("fmt ") : nullptr;
        place != nullptr && outline->form != ChunkOutline::Form::aiff)
        return inWav (*outline, WavFormat::parse (peek (place->offset, 40), outline->order), ! fileBytes, name);

    if (const auto aiff = outline != nullptr && fileBytes ? AiffFormat::read (*outline, peek) : std::nullopt)
        return inAiff (*outline, *aiff, peek, name);

    if (! isEmptyOpus (peek, fileBytes.value_or (0)))
        return std::nullopt;

    const auto head = firstOggPacket (peek);
    const auto rate = numberAt (head, 12, 4);
    return RawSamples { describe (name, static_cast<std::size_t> (numberAt (head, 9, 1)),
                                  rate > 0 ? static_cast<double> (rate) : 48000, SF_FORMAT_FLOAT, std::endian::little),
                        Container::opus, 0, 0 };
}

std::optional<double> statedRate (const ChunkOutline* outline, const Peek& peek)
{
    if (const auto aiff = outline != nullptr ? AiffFormat::read (*outline, peek) : std::nullopt)
        return aiff->rate;

    const auto start = peek (0, 28);

    if (start.starts_with ("caff") && hasTextAt (start, 8, "desc"))
        return std::bit_cast<double> (numberAt (start, 20, 8, std::endian::big));

    return std::nullopt;
}

void requireChannels (const std::string& name, std::size_t channels)
{
    if (channels > AudioFormat::mostChannels)
        throw Error ("{}: {} channels are past an audio file's limit of {} channels; split the file", name, channels,
                     AudioFormat::mostChannels);
}
} // namespace faltung
