#include "Files/Audio/SpeakerLayout.h"

#include "Files/Audio/CoreAudioLayout.h"
#include "Files/Audio/Ixml.h"
#include "Files/Audio/OggPages.h"
#include "Files/Audio/VorbisTags.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
using Kind = SpeakerLayout::Kind;

/** FLAC (RFC 9639) implies the usual speakers, except that it calls the surrounds of 5.0 and 5.1 side speakers. */
std::uint32_t impliedFlacMask (std::size_t channels)
{
    constexpr std::uint32_t backPair = 0x30, sidePair = 0x600;
    return usualSpeakers (channels).channelMask ^ (channels == 5 || channels == 6 ? backPair | sidePair : 0);
}

/** Vorbis and Opus imply the usual speakers, in an order of their own. */
SpeakerLayout::Order oggOrder (std::size_t channels)
{
    constexpr std::array<std::string_view, 9> orders {
        "", "", "", "021", "", "02134", "021453", "0215643", "02167453"
    };
    SpeakerLayout::Order order;

    for (const auto digit : orders[channels < orders.size() ? channels : 0])
        order.push_back (static_cast<std::size_t> (digit - '0'));

    return order;
}

SpeakerLayout readOgg (const Peek& peek, const AudioFormat& format)
{
    // Of Opus's mapping families, 0 and 1 are Vorbis's, 2 and 3 are ambisonics, and 255 is no layout (RFC 7845, 8486).
    const auto family = format.container == Container::opus ? numberAt (firstOggPacket (peek), 18, 1) : 1;

    if (family > 1 || format.channels <= 2)
        return { family == 2 || family == 3 ? Kind::other : Kind::unstated };

    auto layout = SpeakerLayout::fromMask (usualSpeakers (format.channels).channelMask);
    layout.order = oggOrder (format.channels);
    return layout;
}
} // namespace

SpeakerLayout SpeakerLayout::fromMask (std::uint32_t mask)
{
    return { mask != 0 ? Kind::speakers : Kind::unstated, mask };
}

SpeakerLayout SpeakerLayout::read (const Peek& peek, std::optional<std::uint64_t> fileBytes, const AudioFormat& format)
{
    if (format.isOgg())
        return readOgg (peek, format);

    if (format.container == Container::flac)
        return fromMask (VorbisTags::read (peek)
                             .value_or (VorbisTags {})
                             .channelMask.value_or (format.channels > 2 ? impliedFlacMask (format.channels) : 0));

    const auto outline = outlineChunks (peek, fileBytes);

    if (const auto* xml = outline ? outline->find ("iXML") : nullptr;
        xml != nullptr && xml->size < 1 << 20 && format.channels >= 4
        && ixmlSaysAmbix (peek (xml->offset, static_cast<std::size_t> (xml->size)), format.channels))
        return { Kind::ambix };

    for (const auto& chunk : outline ? outline->chunks : cafChunks (peek, fileBytes.value_or (0)))
    {
        if (chunk.id == "fmt " && outline)
        {
            const auto wav = WavFormat::parse (peek (chunk.offset, 40), outline->order);
            return wav.isBFormat ? SpeakerLayout { Kind::bFormat } : fromMask (wav.channelMask);
        }

        if (chunk.id == (outline ? "CHAN" : "chan"))
            return readCoreAudioLayout (
                peek (chunk.offset, static_cast<std::size_t> (std::min<std::uint64_t> (chunk.size, 4096))),
                format.channels);
    }

    return {};
}

SpeakerLayout SpeakerLayout::of (const ChannelLayout& layout)
{
    if (layout.kind == ChannelLayout::Kind::fuma)
        return { Kind::bFormat };

    return fromMask (layout.isAssumed ? 0 : layout.channelMask);
}

ChannelLayout SpeakerLayout::toChannelLayout (std::size_t channels) const
{
    if (kind == Kind::ambix)
        return ChannelLayout::ofKind (channels, ChannelLayout::Kind::ambix);

    if (channels > 2 && (kind == Kind::bFormat || kind == Kind::other))
        return ChannelLayout::ofKind (channels, kind == Kind::bFormat ? ChannelLayout::Kind::fuma
                                                                      : ChannelLayout::Kind::discrete);

    return ChannelLayout::withMask (channels, mask);
}

SpeakerLayout::Order SpeakerLayout::orderIn (const AudioFormat& format) const
{
    if (format.isOgg())
        return oggOrder (format.channels);

    return format.isCoreAudio() && ! coreAudio.empty() ? order : Order {};
}

std::optional<std::string> SpeakerLayout::lossIn (const AudioFormat& format) const
{
    const auto usual = usualSpeakers (format.channels);
    const auto isUsual =
        kind == Kind::speakers && (mask == usual.channelMask || mask == impliedFlacMask (format.channels));
    const auto name = format.containerName();

    if (format.isOgg() && format.channels > 2 && ! usual.name.empty() && ! isUsual)
        return fmt::format ("{} cannot say {}, and will be played as {}", name,
                            kind == Kind::unstated ? "that its channels have no layout" : "its speaker layout",
                            usual.name);

    const auto isCarried = kind == Kind::unstated || (isUsual && (format.channels <= 2 || format.isOgg()))
                           || (format.container <= Container::rf64 && kind != Kind::other)
                           || (format.container == Container::flac && kind == Kind::speakers)
                           || (format.isCoreAudio() && ! coreAudioChunk (format.channels).empty());

    if (isCarried)
        return std::nullopt;

    return fmt::format ("{} cannot say {}, so that was left out", name,
                        kind == Kind::bFormat ? "that it is B-format"
                                              : (kind == Kind::ambix ? "that it is AmbiX" : "its speaker layout"));
}

std::optional<std::uint32_t> SpeakerLayout::flacMask (std::size_t channels) const
{
    return kind == Kind::speakers || channels > 2 ? std::optional (mask) : std::nullopt;
}

std::string SpeakerLayout::coreAudioChunk (std::size_t channels) const
{
    return coreAudio.empty() ? writeCoreAudioLayout (*this, channels) : coreAudio;
}

void reorderChannels (const SpeakerLayout::Order& order, Toward toward, std::byte* samples, std::size_t frames,
                      Packing packing)
{
    const auto size = bytesOf (packing);
    std::vector<std::byte> old (order.size() * size);

    for (auto* frame = samples; frame != samples + frames * old.size(); frame += old.size())
    {
        std::copy_n (frame, old.size(), old.begin());

        for (std::size_t inFile = 0; inFile < order.size(); ++inFile)
            std::copy_n (&old[size * (toward == Toward::file ? order[inFile] : inFile)], size,
                         frame + size * (toward == Toward::file ? inFile : order[inFile]));
    }
}
} // namespace faltung
