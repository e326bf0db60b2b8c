#include "Files/Audio/Metadata.h"
#include "Files/Audio/Ixml.h"
#include "Files/Audio/LoopPoints.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <set>

namespace faltung
{
namespace
{
using namespace std::string_view_literals;
constexpr char middleC = 60;

/** libsndfile writes these itself, or they describe the old samples: their layout, peaks, overview or checksum. */
constexpr std::array chunksNotCopied { "fmt "sv, "fact"sv, "ds64"sv, "data"sv, "bext"sv, "JUNK"sv, "junk"sv, "PAD "sv,
                                       "FLLR"sv, "PEAK"sv, "levl"sv, "MD5 "sv, "minf"sv, "elm1"sv, "regn"sv, "ovwf"sv,
                                       "DGDA"sv, "LGWV"sv, "ResU"sv, "COMM"sv, "FVER"sv, "SSND"sv, "CHAN"sv };

constexpr std::size_t mostChunkBytes = 256 << 20, mostHistoryBytes = 16000, mostCues = 100000;

/** The chunks that hold tags, which only a file of their own kind gets. */
constexpr std::array chunksOfTags { "iXML"sv, "axml"sv, "id3 "sv, "ID3 "sv, "_PMX"sv, "acid"sv, "cart"sv, "basc"sv };

/** Marks the five loudness fields of a broadcast chunk as not set, since they describe the old samples. */
void unsetLoudness (std::string& broadcast)
{
    for (std::size_t i = 0; i < 5; ++i)
        broadcast.replace (offsetof (SF_BROADCAST_INFO, loudness_value) + 2 * i, 2, toBytes (0x7fff, 2));
}

bool hasVorbisComments (Container container)
{
    return container == Container::flac || container == Container::vorbis || container == Container::opus;
}

std::string aiffMarker (std::size_t id, std::uint64_t frame, std::string_view name)
{
    return toBytes (id, 2, bigEndian) + toBytes (frame, 4, bigEndian) + toBytes (name.size(), 1) + std::string (name)
           + std::string (1 - name.size() % 2, '\0');
}
} // namespace

Metadata::Metadata (SNDFILE* file, const ChunkOutline* outline, const Peek& peek, SpeakerLayout layout,
                    std::optional<std::uint64_t> frames)
    : speakers (std::move (layout)), vorbisTags (VorbisTags::read (peek))
{
    tags = BasicTags (file, outline, vorbisTags ? &*vorbisTags : nullptr, peek);

    if (file != nullptr)
        readThroughLibrary (file);

    if (outline != nullptr)
    {
        readChunks (*outline, peek);
        loopPoints = loopsInChunks (*outline, peek);
    }
    else if (const auto loop = vorbisTags ? loopInComments (vorbisTags->comments, frames) : std::nullopt)
    {
        loopPoints = { *loop };
    }
}

void Metadata::readThroughLibrary (SNDFILE* file)
{
    broadcast.resize (offsetof (SF_BROADCAST_INFO, coding_history) + mostHistoryBytes);

    if (sf_command (file, SFC_GET_BROADCAST_INFO, broadcast.data(), static_cast<int> (broadcast.size())) != SF_TRUE)
        broadcast = {};
    else
        unsetLoudness (broadcast);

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
}

void Metadata::readChunks (const ChunkOutline& outline, const Peek& peek)
{
    // Chunks are copied unread, so only into a file of the same byte order.
    if ((outline.form == ChunkOutline::Form::wav && outline.order == bigEndian)
        || outline.form == ChunkOutline::Form::wave64)
        return;

    chunkForm = outline.form;
    std::uint64_t total = 0;

    for (const auto& place : outline.chunks)
        if (std::find (chunksNotCopied.begin(), chunksNotCopied.end(), place.id) == chunksNotCopied.end()
            && (total += place.size) <= mostChunkBytes)
            chunks.push_back ({ place.id, peek (place.offset, static_cast<std::size_t> (place.size)) });

    for (auto& [id, contents] : chunks)
        if (id == "iXML")
            removeElement (contents, "LOUDNESS");
}

void Metadata::keepFrames (std::uint64_t first, std::uint64_t count)
{
    // The end of a loop lies past its last frame in AIFF and in Loop, and on it in WAV.
    const auto lastFrame = count - std::min<std::uint64_t> (count, 1);
    const auto moved = [first] (std::uint64_t position, std::uint64_t most)
    { return static_cast<std::uint32_t> (std::min (position - std::min (position, first), most)); };

    const auto move = [&] (std::string& bytes, std::size_t at, std::uint64_t most, std::endian order)
    {
        if (at + 4 <= bytes.size())
            bytes.replace (at, 4, toBytes (moved (numberAt (bytes, at, 4, order), most), 4, order));
    };

    for (auto& cue : cues)
    {
        cue.position = moved (cue.position, lastFrame);
        cue.sample_offset = moved (cue.sample_offset, lastFrame);
    }

    for (auto& loop : loopPoints)
        loop = { moved (loop.start, lastFrame), std::max (moved (loop.end, count), moved (loop.start, lastFrame) + 1),
                 loop.direction };

    if (constexpr auto at = offsetof (SF_BROADCAST_INFO, time_reference_low); ! broadcast.empty())
        broadcast.replace (at, 8, toBytes (numberAt (broadcast, at, 8) + first, 8));

    for (auto& [id, contents] : chunks)
    {
        for (std::size_t at = 4; id == "cue " && at < contents.size(); at += 24)
            for (const std::size_t field : { 4U, 20U })
                move (contents, at + field, lastFrame, std::endian::little);

        for (std::size_t at = 36;
             id == "smpl" && at < std::min<std::uint64_t> (contents.size(), 36 + 24 * numberAt (contents, 28, 4));
             at += 24)
            for (const std::size_t field : { 8U, 12U })
                move (contents, at + field, lastFrame, std::endian::little);

        for (std::size_t at = 2; id == "MARK" && at < contents.size();
             at += 7 + (static_cast<std::size_t> (numberAt (contents, at + 6, 1)) | 1))
            move (contents, at + 2, count, bigEndian);
    }
}

void Metadata::replaceLayout (SpeakerLayout layout)
{
    speakers = std::move (layout);
    std::erase_if (chunks, [] (const Chunk& chunk) { return chunk.id == "chna"; });

    for (auto& [id, contents] : chunks)
        if (id == "iXML")
            removeElement (contents, "TRACK_LIST");
}

bool Metadata::copiesChunksTo (Container container) const
{
    return container <= Container::rf64 ? chunkForm == ChunkOutline::Form::wav
                                        : container == Container::aiff && chunkForm == ChunkOutline::Form::aiff;
}

/** AIFF has two loops, which run forward or alternate. Vorbis comments have one, which runs forward. */
std::vector<Loop> Metadata::loopsFor (Container container) const
{
    const auto isAiff = container == Container::aiff;
    auto loops = loopPoints;

    if (container <= Container::rf64)
        return loops;

    std::erase_if (loops, [isAiff] (const Loop& loop)
                   { return loop.direction > (isAiff ? Loop::Direction::alternating : Loop::Direction::forward); });
    loops.resize (std::min<std::size_t> (loops.size(), isAiff ? 2 : (hasVorbisComments (container) ? 1 : 0)));
    return loops;
}

std::vector<std::string> Metadata::commentsLostIn (Container container) const
{
    std::set<std::string> seen, lost;

    for (std::size_t i = 0; vorbisTags && ! hasVorbisComments (container) && i < vorbisTags->comments.size(); ++i)
    {
        // Of a basic tag, only one value carries over.
        const auto& comment = vorbisTags->comments[i];
        const auto name = comment.substr (0, comment.find ('='));
        const auto isFirst = seen.insert (lowerCase (name)).second;

        if (! (BasicTags::covers (comment) && isFirst) && ! (isLoopComment (comment) && ! loopPoints.empty()))
            lost.insert (excerpt (name));
    }

    return { lost.begin(), lost.end() };
}

VorbisTags Metadata::vorbisTagsFor (Container container) const
{
    auto written = vorbisTags.value_or (VorbisTags { tags.toVorbisComments() });

    for (const auto& loop : loopsFor (container))
        putLoopInComments (written.comments, loop);

    return written;
}

std::string Metadata::oggComments (Container container) const
{
    const auto isOgg = container == Container::vorbis || container == Container::opus;
    return isOgg && (vorbisTags || ! loopsFor (container).empty())
               ? vorbisTagsFor (container).toOggPacket (container == Container::opus)
               : "";
}

Warnings Metadata::lossesIn (const AudioFormat& format) const
{
    const auto container = format.container;
    const auto copiesAll = copiesChunksTo (container) || (vorbisTags && container == Container::flac);
    auto lost = tags.lostIn (container);

    const auto add = [&] (bool isLost, const char* what)
    {
        if (isLost)
            lost.emplace_back (what);
    };

    const auto holdsTags = [] (const Chunk& chunk)
    { return std::find (chunksOfTags.begin(), chunksOfTags.end(), chunk.id) != chunksOfTags.end(); };

    const auto holdsPlaces = container <= Container::rf64 || container == Container::aiff;
    add (! cues.empty() && ! holdsPlaces, "cues");
    add (loopsFor (container).size() < loopPoints.size(), "loops");
    add (! broadcast.empty() && container > Container::rf64, "broadcast data");
    add (vorbisTags && ! vorbisTags->pictures.empty(), "pictures");
    add (std::any_of (chunks.begin(), chunks.end(), holdsTags), "further tags");

    if (const auto names = commentsLostIn (container); ! names.empty())
        lost.push_back (fmt::format ("further tags ({})", fmt::join (names, ", ")));

    Warnings warnings;

    if (const auto loss = speakers.lossIn (format))
        warnings.add ("{}", *loss);

    if (! lost.empty() && ! copiesAll)
        warnings.add ("not carried over into {}: {}", format.containerName(), fmt::join (lost, ", "));

    return warnings;
}

void Metadata::giveTo (SNDFILE* file, Container container) const
{
    // The calls take pointers to mutable data, so they get copies.
    if (auto info = broadcast; ! info.empty() && container <= Container::rf64)
        sf_command (file, SFC_SET_BROADCAST_INFO, info.data(), static_cast<int> (info.size()));

    if (copiesChunksTo (container) || container == Container::flac || container == Container::mp3)
        return;

    tags.giveTo (file);

    if (container > Container::rf64)
        return;

    if (! cues.empty())
    {
        auto bytes = toBytes (cues.size(), 4)
                     + std::string (reinterpret_cast<const char*> (cues.data()), cues.size() * sizeof (SF_CUE_POINT));
        sf_command (file, SFC_SET_CUE, bytes.data(), static_cast<int> (bytes.size()));
    }
}

std::string Metadata::leadingBlocks (const AudioFormat& format) const
{
    if (format.container != Container::flac)
        return format.container == Container::mp3 ? tags.toId3() : std::string();

    auto written = vorbisTagsFor (format.container);
    written.channelMask = speakers.flacMask (format.channels);
    return written.toBlocks();
}

std::string Metadata::trailingChunks (const AudioFormat& format) const
{
    const auto isAiff = format.container == Container::aiff;
    const auto layout = isAiff ? speakers.coreAudioChunk (format.channels) : std::string();
    auto bytes = layout.empty() ? layout : chunkBytes ("CHAN", layout, bigEndian);

    if (! copiesChunksTo (format.container) && isAiff)
        return bytes + aiffMarkersAndLoops();

    if (! copiesChunksTo (format.container))
        return instrument || ! loopPoints.empty()
                   ? chunkBytes ("smpl",
                                 samplerChunk (loopPoints, format.rate, instrument ? instrument->basenote : middleC,
                                               instrument ? instrument->detune : 0),
                                 std::endian::little)
                   : "";

    for (const auto& [id, contents] : chunks)
        bytes += chunkBytes (id, contents, isAiff ? bigEndian : std::endian::little);

    return bytes;
}

// libsndfile does not write AIFF's two loops. They name their ends by markers, which it expects first when it reads.
std::string Metadata::aiffMarkersAndLoops() const
{
    std::string markers, loops;
    std::size_t count = 0;

    for (const auto& loop : loopsFor (Container::aiff))
    {
        markers += aiffMarker (count + 1, loop.start, "loop start") + aiffMarker (count + 2, loop.end, "loop end");
        loops += toBytes (loop.direction == Loop::Direction::alternating ? 2 : 1, 2, bigEndian)
                 + toBytes (count + 1, 2, bigEndian) + toBytes (count + 2, 2, bigEndian);
        count += 2;
    }

    loops.resize (12);

    for (std::size_t i = 0; i < std::min<std::size_t> (cues.size(), 32000); ++i)
        markers += aiffMarker (++count, cues[i].sample_offset, { cues[i].name, strnlen (cues[i].name, 255) });

    auto bytes = count == 0 ? std::string() : chunkBytes ("MARK", toBytes (count, 2, bigEndian) + markers, bigEndian);

    if (instrument || ! loopPoints.empty())
        bytes += chunkBytes ("INST",
                             std::string { instrument ? instrument->basenote : middleC,
                                           instrument ? instrument->detune : '\0', 0, 127, 1, 127, 0, 0 }
                                 + loops,
                             bigEndian);

    return bytes;
}
} // namespace faltung
