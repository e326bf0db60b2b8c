#include "Files/Audio/LoopPoints.h"

#include "Settings/Quantity.h"

#include <algorithm>
#include <array>
#include <map>

namespace faltung
{
namespace
{
constexpr std::size_t mostLoopChunkBytes = 1 << 20, samplerHeaderBytes = 36, samplerLoopBytes = 24;

enum class LoopKey : std::uint8_t
{
    start,
    length,
    end,
    none
};

/** Some engines write LOOP_START or LOOP-START. */
LoopKey keyOf (std::string_view comment)
{
    constexpr std::array<std::string_view, 3> names { "loopstart", "looplength", "loopend" };
    auto name = lowerCase (comment.substr (0, std::min<std::size_t> (comment.find ('='), 16)));
    std::erase_if (name, [] (char c) { return c == '_' || c == '-'; });
    return static_cast<LoopKey> (std::find (names.begin(), names.end(), name) - names.begin());
}

std::string contentsOf (const ChunkOutline& outline, std::string_view id, const Peek& peek)
{
    const auto* place = outline.find (id);
    return place != nullptr ? peek (
               place->offset, static_cast<std::size_t> (std::min<std::uint64_t> (place->size, mostLoopChunkBytes)))
                            : "";
}

// A loop's end is its last frame here.
std::vector<Loop> wavLoops (std::string_view chunk, std::endian order)
{
    std::vector<Loop> loops;

    for (auto at = samplerHeaderBytes;
         at + samplerLoopBytes <= chunk.size() && loops.size() < numberAt (chunk, 28, 4, order); at += samplerLoopBytes)
    {
        const auto type = numberAt (chunk, at + 4, 4, order);
        loops.push_back ({ numberAt (chunk, at + 8, 4, order), numberAt (chunk, at + 12, 4, order) + 1,
                           static_cast<Loop::Direction> (type <= 2 ? type : 0) });
    }

    return loops;
}

// There is a sustain loop and a release loop. Each has a mode, and names two markers, which lie between frames.
std::vector<Loop> aiffLoops (std::string_view instrument, std::string_view markers)
{
    std::map<std::uint64_t, std::uint64_t> frameOf;
    std::vector<Loop> loops;

    for (std::size_t at = 2; at + 7 <= markers.size();
         at += 7 + (static_cast<std::size_t> (numberAt (markers, at + 6, 1)) | 1))
        frameOf.try_emplace (numberAt (markers, at, 2, bigEndian), numberAt (markers, at + 2, 4, bigEndian));

    for (const std::size_t at : { 8U, 14U })
        if (const auto mode = numberAt (instrument, at, 2, bigEndian); mode == 1 || mode == 2)
            loops.push_back ({ frameOf[numberAt (instrument, at + 2, 2, bigEndian)],
                               frameOf[numberAt (instrument, at + 4, 2, bigEndian)],
                               static_cast<Loop::Direction> (mode - 1) });

    return loops;
}
} // namespace

std::vector<Loop> loopsInChunks (const ChunkOutline& outline, const Peek& peek)
{
    auto loops = outline.form == ChunkOutline::Form::aiff
                     ? aiffLoops (contentsOf (outline, "INST", peek), contentsOf (outline, "MARK", peek))
                     : wavLoops (contentsOf (outline, "smpl", peek), outline.order);

    // Editors write a loop from 0 to 0 for none.
    std::erase_if (loops, [] (const Loop& loop) { return loop.end <= loop.start + 1; });
    return loops;
}

std::string samplerChunk (const std::vector<Loop>& loops, std::uint32_t rate, int note, int cents)
{
    // The fraction of a semitone is never negative.
    const auto pitch = static_cast<std::uint64_t> (std::clamp (100 * note + cents, 0, 12700));
    auto chunk = toBytes (0, 8) + toBytes (1000000000 / std::max (rate, 1U), 4) + toBytes (pitch / 100, 4)
                 + toBytes ((pitch % 100 << 32) / 100, 4) + toBytes (0, 8) + toBytes (loops.size(), 4) + toBytes (0, 4);

    for (std::size_t i = 0; i < loops.size(); ++i)
        chunk += toBytes (i, 4) + toBytes (static_cast<std::uint64_t> (loops[i].direction), 4)
                 + toBytes (loops[i].start, 4) + toBytes (loops[i].end - 1, 4) + toBytes (0, 8);

    return chunk;
}

std::optional<Loop> loopInComments (const std::vector<std::string>& comments, std::optional<std::uint64_t> frames)
{
    std::array<std::optional<std::uint64_t>, 3> values;

    for (const auto& comment : comments)
    {
        if (! isLoopComment (comment))
            continue;

        // Some engines also take a time, which stays a comment like any other.
        const auto digits = trimmed (std::string_view (comment).substr (comment.find ('=') + 1));

        if (digits.empty() || digits.size() > 15 || digits.find_first_not_of ("0123456789") != std::string_view::npos)
            return std::nullopt;

        values[static_cast<std::size_t> (keyOf (comment))] =
            static_cast<std::uint64_t> (parseNumber (digits).value_or (0));
    }

    const auto [start, length, end] = values;
    const auto first = start.value_or (0);
    const Loop loop { first, length > 0U ? first + length.value_or (0) : (end > 0U ? end : frames).value_or (0) };
    return (start || length || end) && loop.end > loop.start ? std::optional (loop) : std::nullopt;
}

void putLoopInComments (std::vector<std::string>& comments, const Loop& loop)
{
    const std::array values { loop.start, loop.frames(), loop.end };
    std::array<bool, 3> isStated {};

    for (auto& comment : comments)
    {
        if (const auto key = static_cast<std::size_t> (keyOf (comment)); key < values.size())
        {
            comment = fmt::format ("{}={}", comment.substr (0, comment.find ('=')), values[key]);
            isStated[key] = true;
        }
    }

    const auto [hasStart, hasLength, hasEnd] = isStated;

    if (! hasStart)
        comments.push_back (fmt::format ("LOOPSTART={}", loop.start));

    if (! hasLength && ! hasEnd)
        comments.push_back (fmt::format ("LOOPLENGTH={}", loop.frames()));
}

bool isLoopComment (std::string_view comment)
{
    return keyOf (comment) != LoopKey::none;
}
} // namespace faltung
