#include "Files/Audio/Chunks.h"

#include <algorithm>
#include <cmath>

namespace faltung
{
namespace
{
constexpr std::uint64_t unknownSize = 0xffffffff, hugeSize = std::uint64_t { 1 } << 62;
constexpr std::size_t mostChunks = 4096;

// What follows the format's tag in a sub-format.
constexpr std::string_view usualGuid ("\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71", 12);
constexpr std::string_view bFormatGuid ("\x21\x07\xd3\x11\x86\x44\xc8\xc1\xca\x00\x00\x00", 12);

bool isChunkId (std::string_view bytes)
{
    return bytes.size() >= 4 && bytes[0] != ' '
           && std::all_of (bytes.begin(), bytes.begin() + 4, [] (char c) { return c >= ' ' && c <= '~'; });
}

/** What ffmpeg, sox and arecord write when they cannot know the size. */
bool isPlaceholder (std::uint64_t size)
{
    return size == 0 || size == unknownSize || (size >= 0x7fff0000 && size <= 0x80000000) || size >= hugeSize;
}

class Scanner
{
public:
    Scanner (const Peek& source, std::optional<std::uint64_t> size) : peek (source), fileBytes (size) {}

    std::optional<ChunkOutline> scan()
    {
        if (! readForm())
            return std::nullopt;

        if (! findAudio())
        {
            const auto aiff = AiffFormat::read (outline, peek);
            outline.audioBytes = 0;
            return aiff && aiff->frames == 0 ? std::optional (outline) : std::nullopt;
        }

        measureAudio();

        if (fileBytes && outline.damage == ChunkOutline::Damage::none)
            scanRest();

        return outline;
    }

private:
    bool readForm()
    {
        const auto start = peek (0, 12);
        const auto isAiff =
            start.starts_with ("FORM") && (hasTextAt (start, 8, "AIFF") || hasTextAt (start, 8, "AIFC"));
        isRf64 = start.starts_with ("RF64") || start.starts_with ("BW64");
        outline.form = isAiff ? ChunkOutline::Form::aiff : ChunkOutline::Form::wav;
        outline.order = isAiff || start.starts_with ("RIFX") ? std::endian::big : std::endian::little;
        formEnd = 8 + numberAt (start, 4, 4, outline.order);

        if (fileBytes && start.starts_with ("riff\x2e\x91"))
        {
            outline.form = ChunkOutline::Form::wave64;
            formEnd = numberAt (peek (16, 8), 0, 8);
            return true;
        }

        outline.isWir = start.starts_with ("wvIR") && hasTextAt (start, 8, "ver1");
        return isAiff || outline.isWir
               || ((isRf64 || start.starts_with ("RIFF") || start.starts_with ("RIFX"))
                   && hasTextAt (start, 8, "WAVE"));
    }

    bool isWave64() const { return outline.form == ChunkOutline::Form::wave64; }

    std::optional<ChunkPlace> chunkAt (std::uint64_t offset) const
    {
        const std::size_t size = isWave64() ? 24 : 8;
        const auto header = peek (offset, size);

        if (header.size() < size || ! isChunkId (header))
            return std::nullopt;

        // W64 names a chunk by a GUID that begins with WAV's name, and counts the header in its size.
        if (isWave64())
            return ChunkPlace { header.substr (0, 4), offset + size,
                                std::clamp<std::uint64_t> (numberAt (header, 16, 8), size, hugeSize + size) - size };

        return ChunkPlace { header.substr (0, 4), offset + 8, numberAt (header, 4, 4, outline.order) };
    }

    /** An odd size should be followed by a zero, which some writers leave out. */
    std::uint64_t after (std::uint64_t offset, std::uint64_t size) const
    {
        const auto end = offset + size;

        if (isWave64())
            return (end + 7) / 8 * 8;

        if (size % 2 == 0)
            return end;

        const auto unpadded = chunkAt (end);
        return unpadded && unpadded->size <= fileBytes.value_or (unknownSize) ? end : end + 1;
    }

    bool findAudio()
    {
        for (auto chunk = chunkAt (isWave64() ? 40 : 12); chunk && outline.chunks.size() < mostChunks;
             chunk = chunkAt (after (chunk->offset, chunk->size)))
        {
            if (chunk->id != (outline.form == ChunkOutline::Form::aiff ? "SSND" : "data"))
            {
                outline.chunks.push_back (*chunk);
                continue;
            }

            const auto* sizes = isRf64 && chunk->size == unknownSize ? outline.find ("ds64") : nullptr;
            outline.audioOffset = chunk->offset;
            outline.statedAudioBytes = sizes != nullptr ? numberAt (peek (sizes->offset, 16), 8, 8) : chunk->size;
            return true;
        }

        return false;
    }

    void measureAudio()
    {
        const auto stated = outline.statedAudioBytes;
        const auto present =
            fileBytes ? std::optional (*fileBytes - std::min (*fileBytes, outline.audioOffset)) : std::nullopt;
        const auto hasWrapped = present && ! isRf64 && ! isWave64() && *present >= stated + fourGiB && stated < fourGiB;
        outline.audioBytes = stated;

        if (present == stated)
            return;

        if (hasWrapped || (isPlaceholder (stated) && ! isFollowedByChunk (stated, present)))
        {
            outline.damage = ChunkOutline::Damage::sizeUnknown;
            outline.audioBytes = present;
        }
        else if (present && *present < stated)
        {
            outline.damage = ChunkOutline::Damage::cutShort;
            outline.audioBytes = present;
        }
    }

    bool isFollowedByChunk (std::uint64_t stated, std::optional<std::uint64_t> present) const
    {
        if (stated > present.value_or (0))
            return false;

        const auto next = chunkAt (after (outline.audioOffset, stated));
        return next && next->offset + next->size <= std::min (formEnd, fileBytes.value_or (formEnd))
               && (fileBytes || formEnd < 1 << 26);
    }

    void scanRest()
    {
        const auto end = fileBytes.value_or (0);
        auto at = after (outline.audioOffset, outline.statedAudioBytes);

        for (auto chunk = chunkAt (at);
             chunk && chunk->offset + chunk->size <= end && outline.chunks.size() < mostChunks; chunk = chunkAt (at))
        {
            outline.chunks.push_back (*chunk);
            at = after (chunk->offset, chunk->size);
        }

        // Padding to a disk block is usual, and so is a tag that some player has stuck on.
        const auto rest = peek (at, 4096);

        if (rest.starts_with ("ID3") || rest.starts_with ("APETAGEX"))
            return;

        if (at + 4096 < end)
            outline.damage = ChunkOutline::Damage::strayBytes;

        outline.mayHaveMoreAudio =
            at + 4096 < end
            || (rest.size() >= 16 && ! rest.starts_with ("TAG") && rest.find_first_not_of ('\0') != std::string::npos);
    }

    const Peek& peek;
    std::optional<std::uint64_t> fileBytes;
    ChunkOutline outline;
    std::uint64_t formEnd = 0;
    bool isRf64 = false;
};
} // namespace

const ChunkPlace* ChunkOutline::find (std::string_view id) const
{
    const auto found =
        std::find_if (chunks.begin(), chunks.end(), [id] (const ChunkPlace& chunk) { return chunk.id == id; });
    return found == chunks.end() ? nullptr : &*found;
}

std::optional<ChunkOutline> outlineChunks (const Peek& peek, std::optional<std::uint64_t> fileBytes)
{
    return Scanner (peek, fileBytes).scan();
}

std::vector<ChunkPlace> cafChunks (const Peek& peek, std::uint64_t fileBytes)
{
    std::vector<ChunkPlace> chunks;

    for (auto at = peek (0, 4) == "caff" ? 8 : fileBytes; at + 12 <= fileBytes && chunks.size() < mostChunks;)
    {
        const auto header = peek (at, 12);
        chunks.push_back ({ header.substr (0, 4), at + 12, numberAt (header, 4, 8, std::endian::big) });
        at += 12 + std::min (chunks.back().size, fileBytes - at - 12);
    }

    return chunks;
}

std::optional<CafRepair> CafRepair::find (const Peek& peek, std::uint64_t fileBytes)
{
    for (const auto& [id, offset, size] : cafChunks (peek, fileBytes))
        if (id == "data" && size > fileBytes - offset)
            return CafRepair { offset - 8, toBytes (fileBytes - offset, 8, std::endian::big),
                               size == UINT64_MAX ? ChunkOutline::Damage::none : ChunkOutline::Damage::cutShort };

    return std::nullopt;
}

void CafRepair::apply (std::uint64_t at, char* read, std::size_t count) const
{
    for (auto place = std::max (at, offset); place < std::min (at + count, offset + bytes.size()); ++place)
        read[place - at] = bytes[static_cast<std::size_t> (place - offset)];
}

WavFormat WavFormat::parse (std::string_view chunk, std::endian order)
{
    const auto field = [&] (std::size_t at, std::size_t size)
    { return static_cast<std::uint32_t> (numberAt (chunk, at, size, order)); };
    const auto isExtensible = field (0, 2) == extensible;
    return { isExtensible ? field (24, 4) : field (0, 2),
             isExtensible,
             field (2, 2),
             field (12, 2),
             field (0, 2) == floatingPoint && field (14, 2) == 23 ? 32 : field (14, 2), // .wir counts the mantissa
             field (4, 4),
             isExtensible ? field (20, 4) : 0,
             isExtensible && hasTextAt (chunk, 28, bFormatGuid) };
}

std::string WavFormat::layoutBytes() const
{
    return toBytes (channelMask, 4) + toBytes (tag, 4) + std::string (isBFormat ? bFormatGuid : usualGuid);
}

std::optional<AiffFormat> AiffFormat::read (const ChunkOutline& outline, const Peek& peek)
{
    const auto* place = outline.find ("COMM");
    const auto chunk = place != nullptr ? peek (place->offset, place->size >= 22 ? 22 : 18) : "";

    if (outline.form != ChunkOutline::Form::aiff || chunk.size() < 18)
        return std::nullopt;

    const auto field = [&] (std::size_t at, std::size_t size) { return numberAt (chunk, at, size, std::endian::big); };

    // The rate is an 80-bit float.
    return AiffFormat { static_cast<std::size_t> (field (0, 2)), static_cast<std::size_t> (field (6, 2)), field (2, 4),
                        std::ldexp (static_cast<double> (field (10, 8)), static_cast<int> (field (8, 2)) - 16383 - 63),
                        peek (8, 4) == "AIFC" && chunk.size() == 22 ? chunk.substr (18) : "NONE" };
}

std::string WavFormat::header (std::optional<std::uint64_t> audioBytes) const
{
    auto format = toBytes (isExtensible ? extensible : tag, 2) + toBytes (channels, 2) + toBytes (rate, 4)
                  + toBytes (rate * frameBytes, 4) + toBytes (frameBytes, 2) + toBytes (bits, 2);

    if (isExtensible)
        format += toBytes (22, 2) + toBytes (bits, 2) + layoutBytes();
    else if (tag != integer)
        format += toBytes (0, 2);

    const auto body = "WAVE" + chunkBytes ("fmt ", format, std::endian::little) + "data";
    const auto size = audioBytes.value_or (unknownSize);
    const auto total = body.size() + 4 + size + size % 2;
    return "RIFF" + toBytes (std::min (total, unknownSize), 4) + body
           + toBytes (total < unknownSize ? size : unknownSize, 4);
}

std::string chunkBytes (std::string_view id, std::string_view contents, std::endian order)
{
    return std::string (id) + toBytes (contents.size(), 4, order) + std::string (contents)
           + std::string (contents.size() % 2, '\0');
}
} // namespace faltung
