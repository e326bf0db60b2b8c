#include "Files/Audio/Metadata.h"

#include "Files/Text/TextEncoding.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace faltung
{
namespace
{
using namespace std::string_view_literals;
constexpr auto big = std::endian::big;

/** libsndfile writes these itself, or they describe the old samples: their layout, peaks, overview or checksum. */
constexpr std::array chunksNotCopied { "fmt "sv, "fact"sv, "ds64"sv, "data"sv, "bext"sv, "JUNK"sv, "junk"sv, "PAD "sv,
                                       "FLLR"sv, "PEAK"sv, "levl"sv, "MD5 "sv, "minf"sv, "elm1"sv, "regn"sv, "ovwf"sv,
                                       "DGDA"sv, "LGWV"sv, "ResU"sv, "COMM"sv, "FVER"sv, "SSND"sv, "CHAN"sv };

constexpr std::size_t mostChunkBytes = 256 << 20, mostHistoryBytes = 16000, mostCues = 100000;

std::uint32_t earlier (std::uint64_t position, std::uint64_t frames)
{
    return static_cast<std::uint32_t> (position - std::min (position, frames));
}

void moveEarlier (std::string& bytes, std::size_t at, std::uint64_t frames, std::endian order)
{
    if (at + 4 <= bytes.size())
        bytes.replace (at, 4, toBytes (earlier (numberAt (bytes, at, 4, order), frames), 4, order));
}

std::string aiffMarker (std::size_t id, std::uint32_t frame, std::string_view name)
{
    return toBytes (id, 2, big) + toBytes (frame, 4, big) + toBytes (name.size(), 1) + std::string (name)
           + std::string (1 - name.size() % 2, '\0');
}
} // namespace

Metadata::Metadata (SNDFILE* file, const ChunkOutline* outline, const Peek& peek) : flacTags (FlacTags::read (peek))
{
    mask = flacTags ? flacTags->channelMask : 0;

    if (file != nullptr)
        readThroughLibrary (file);

    if (outline != nullptr)
        readChunks (*outline, peek);

    // What ffmpeg calls a comment.
    for (const auto& comment : flacTags.value_or (FlacTags {}).comments)
        if (constexpr auto name = "description="sv; lowerCase (comment).starts_with (name) && file != nullptr
                                                    && sf_get_string (file, SF_STR_COMMENT) == nullptr)
            tags.emplace_back (SF_STR_COMMENT, comment.substr (name.size()));
}

void Metadata::readThroughLibrary (SNDFILE* file)
{
    for (int kind = SF_STR_FIRST; kind <= SF_STR_LAST; ++kind)
        if (const auto* text = sf_get_string (file, kind); text != nullptr && *text != '\0')
            tags.emplace_back (kind, text);

    broadcast.resize (offsetof (SF_BROADCAST_INFO, coding_history) + mostHistoryBytes);

    if (sf_command (file, SFC_GET_BROADCAST_INFO, broadcast.data(), static_cast<int> (broadcast.size())) != SF_TRUE)
        broadcast = {};

    if (std::uint32_t count = 0;
        sf_command (file, SFC_GET_CUE_COUNT, &count, sizeof (count)) == SF_TRUE && count > 0 && count <= mostCues)
    {
        std::string bytes (sizeof (count) + count * sizeof (SF_CUE_POINT), '\0');
        sf_command (file, SFC_GET_CUE, bytes.data(), static_cast<int> (bytes.size()));
        cues.resize (count);
        std::memcpy (cues.data(), bytes.data() + sizeof (count), count * sizeof (SF_CUE_POINT));
    }

    if (SF_INSTRUMENT found {}; sf_command (file, SFC_GET_INSTRUMENT, &found, sizeof (found)) == SF_TRUE)
        instrument = found;

    SF_INFO info {};
    sf_command (file, SFC_GET_CURRENT_SF_INFO, &info, sizeof (info));
    channelMap.resize (static_cast<std::size_t> (info.channels));

    if (sf_command (file, SFC_GET_CHANNEL_MAP_INFO, channelMap.data(), info.channels * static_cast<int> (sizeof (int)))
        != SF_TRUE)
        channelMap.clear();

    isAmbisonic = sf_command (file, SFC_WAVEX_GET_AMBISONIC, nullptr, 0) == SF_AMBISONIC_B_FORMAT;
}

void Metadata::readChunks (const ChunkOutline& outline, const Peek& peek)
{
    if (const auto* format = outline.find ("fmt "))
        mask = WavFormat::parse (peek (format->offset, 40), outline.order).channelMask;

    // Chunks are copied unread, so only into a file of the same byte order.
    if (outline.form == ChunkOutline::Form::wav && outline.order == big)
        return;

    chunkForm = outline.form;
    std::uint64_t total = 0;

    for (const auto& place : outline.chunks)
        if (std::find (chunksNotCopied.begin(), chunksNotCopied.end(), place.id) == chunksNotCopied.end()
            && (total += place.size) <= mostChunkBytes)
            chunks.push_back ({ place.id, peek (place.offset, static_cast<std::size_t> (place.size)) });
}

void Metadata::dropFirstFrames (std::uint64_t frames)
{
    for (auto& cue : cues)
    {
        cue.position = earlier (cue.position, frames);
        cue.sample_offset = earlier (cue.sample_offset, frames);
    }

    for (std::size_t i = 0; instrument && i < std::size (instrument->loops); ++i)
    {
        instrument->loops[i].start = earlier (instrument->loops[i].start, frames);
        instrument->loops[i].end = earlier (instrument->loops[i].end, frames);
    }

    if (constexpr auto at = offsetof (SF_BROADCAST_INFO, time_reference_low); ! broadcast.empty())
        broadcast.replace (at, 8, toBytes (numberAt (broadcast, at, 8) + frames, 8));

    for (auto& [id, contents] : chunks)
    {
        for (std::size_t at = 4; id == "cue " && at < contents.size(); at += 24)
            for (const std::size_t field : { 4U, 20U })
                moveEarlier (contents, at + field, frames, std::endian::little);

        for (std::size_t at = 36;
             id == "smpl" && at < std::min<std::uint64_t> (contents.size(), 36 + 24 * numberAt (contents, 28, 4));
             at += 24)
            for (const std::size_t field : { 8U, 12U })
                moveEarlier (contents, at + field, frames, std::endian::little);

        for (std::size_t at = 2; id == "MARK" && at < contents.size();
             at += 7 + (static_cast<std::size_t> (numberAt (contents, at + 6, 1)) | 1))
            moveEarlier (contents, at + 2, frames, big);
    }
}

void Metadata::dropChannelLayout()
{
    channelMap.clear();
    mask = 0;
    isAmbisonic = false;
    std::erase_if (chunks, [] (const Chunk& chunk) { return chunk.id == "chna"; });
}

bool Metadata::copiesChunksTo (Container container) const
{
    return container <= Container::rf64 ? chunkForm == ChunkOutline::Form::wav
                                        : container == Container::aiff && chunkForm == ChunkOutline::Form::aiff;
}

void Metadata::giveTo (SNDFILE* file, Container container) const
{
    // The calls take pointers to mutable data, so they get copies.
    if (auto map = channelMap; ! map.empty())
        sf_command (file, SFC_SET_CHANNEL_MAP_INFO, map.data(), static_cast<int> (map.size() * sizeof (int)));

    if (isAmbisonic)
        sf_command (file, SFC_WAVEX_SET_AMBISONIC, nullptr, SF_AMBISONIC_B_FORMAT);

    if (auto info = broadcast; ! info.empty() && container <= Container::rf64)
        sf_command (file, SFC_SET_BROADCAST_INFO, info.data(), static_cast<int> (info.size()));

    if (copiesChunksTo (container) || container == Container::flac)
        return;

    for (const auto& [kind, text] : tags)
        sf_set_string (file, kind, text.c_str());

    if (container > Container::rf64)
        return;

    if (! cues.empty())
    {
        auto bytes = toBytes (cues.size(), 4)
                     + std::string (reinterpret_cast<const char*> (cues.data()), cues.size() * sizeof (SF_CUE_POINT));
        sf_command (file, SFC_SET_CUE, bytes.data(), static_cast<int> (bytes.size()));
    }

    if (auto loops = instrument)
        sf_command (file, SFC_SET_INSTRUMENT, &*loops, sizeof (*loops));
}

std::string Metadata::trailingChunks (Container container) const
{
    if (! copiesChunksTo (container))
        return container == Container::aiff ? aiffMarkersAndLoops() : std::string();

    std::string bytes;

    for (const auto& [id, contents] : chunks)
        bytes += chunkBytes (id, contents, container == Container::aiff ? big : std::endian::little);

    return bytes;
}

std::string Metadata::flacBlocks() const
{
    constexpr std::array<std::pair<int, const char*>, 10> names { { { SF_STR_TITLE, "TITLE=" },
                                                                    { SF_STR_COPYRIGHT, "COPYRIGHT=" },
                                                                    { SF_STR_SOFTWARE, "SOFTWARE=" },
                                                                    { SF_STR_ARTIST, "ARTIST=" },
                                                                    { SF_STR_COMMENT, "COMMENT=" },
                                                                    { SF_STR_DATE, "DATE=" },
                                                                    { SF_STR_ALBUM, "ALBUM=" },
                                                                    { SF_STR_LICENSE, "LICENSE=" },
                                                                    { SF_STR_TRACKNUMBER, "TRACKNUMBER=" },
                                                                    { SF_STR_GENRE, "GENRE=" } } };

    auto written = flacTags.value_or (FlacTags {});
    written.channelMask = mask;

    for (const auto& [kind, text] : tags)
        for (const auto& [known, name] : names)
            if (kind == known && ! flacTags)
                written.comments.push_back (name + decodeText (text).value_or (text));

    return written.toBlocks();
}

// libsndfile does not write AIFF's two loops. They name their ends by markers, which it expects first when it reads.
std::string Metadata::aiffMarkersAndLoops() const
{
    std::string markers, loops;
    std::size_t count = 0;

    for (int i = 0; instrument && i < 2; ++i)
    {
        const auto& loop = instrument->loops[i];

        if (i >= instrument->loop_count || loop.mode == SF_LOOP_NONE)
        {
            loops += toBytes (0, 6);
            continue;
        }

        markers += aiffMarker (count + 1, loop.start, "loop start") + aiffMarker (count + 2, loop.end, "loop end");
        loops += toBytes (loop.mode == SF_LOOP_ALTERNATING ? 2 : 1, 2, big) + toBytes (count + 1, 2, big)
                 + toBytes (count + 2, 2, big);
        count += 2;
    }

    for (std::size_t i = 0; i < std::min<std::size_t> (cues.size(), 32000); ++i)
        markers += aiffMarker (++count, cues[i].sample_offset, { cues[i].name, strnlen (cues[i].name, 255) });

    auto bytes = count == 0 ? std::string() : chunkBytes ("MARK", toBytes (count, 2, big) + markers, big);

    if (instrument)
        bytes += chunkBytes (
            "INST", std::string { instrument->basenote, instrument->detune, 0, 127, 1, 127, 0, 0 } + loops, big);

    return bytes;
}
} // namespace faltung
