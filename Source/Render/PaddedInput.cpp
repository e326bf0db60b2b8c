#include "Render/PaddedInput.h"

#include "Render/Edges.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr std::size_t pieceFrames = 16384;
}

PaddedInput::PaddedInput (FrameSource& source, Edge mode, std::size_t framesBefore, std::size_t framesAfter,
                          const Tap& listener)
    : reader (source), edge (mode), before (framesBefore), after (framesAfter), frameBytes (reader.frameBytes()),
      keptFrames (before + after == 0 ? 0 : std::max (before, after) + 1)
{
    if (keptFrames > 0 && edge == Edge::wrap)
        readToEnd();

    tap = listener;

    // It grows as it is read, since the mask may be far wider than the file.
    for (std::size_t got = pieceFrames; got == pieceFrames && framesSeen < keptFrames;)
    {
        head.resize (head.size() + pieceFrames * frameBytes);
        got = readInput (head.data() + framesSeen * frameBytes, pieceFrames);
        head.resize (static_cast<std::size_t> (framesSeen) * frameBytes);
    }
}

void PaddedInput::readToEnd()
{
    std::vector<std::byte> piece (pieceFrames * frameBytes);

    while (! length)
        readInput (piece.data(), pieceFrames);

    reader.rewind();
    framesSeen = 0;
    tailIsFinal = true;
}

std::size_t PaddedInput::readInput (std::byte* out, std::size_t frames)
{
    const auto got = reader.read (out, frames);
    framesSeen += got;

    if (tap)
        tap (out, got);

    if (keptFrames > 0 && ! tailIsFinal)
    {
        if (tail.size() > 2 * keptFrames * frameBytes || got >= keptFrames)
            tail.erase (tail.begin(),
                        tail.end() - static_cast<std::ptrdiff_t> (got >= keptFrames ? 0 : keptFrames * frameBytes));

        tail.insert (tail.end(), out + (got - std::min (got, keptFrames)) * frameBytes, out + got * frameBytes);
    }

    if (got < frames && ! length)
        length = framesSeen;

    return got;
}

void PaddedInput::copyFrames (std::int64_t first, std::size_t count, std::byte* out) const
{
    for (std::size_t n = 0; n < count; ++n)
    {
        const auto frame = frameAt (first + static_cast<std::int64_t> (n), length.value_or (framesSeen), edge);
        const auto* source = frame * frameBytes < head.size()
                                 ? head.data() + frame * frameBytes
                                 : tail.data() + (tail.size() - (length.value_or (0) - frame) * frameBytes);
        std::copy_n (source, frameBytes, out + n * frameBytes);
    }
}

std::size_t PaddedInput::read (std::byte* out, std::size_t frames)
{
    std::size_t done = 0;

    const auto copyUpTo = [&] (std::uint64_t end)
    {
        const auto count =
            static_cast<std::size_t> (std::min<std::uint64_t> (frames - done, end - std::min (end, given + done)));
        copyFrames (static_cast<std::int64_t> (given + done) - static_cast<std::int64_t> (before), count,
                    out + done * frameBytes);
        done += count;
    };

    if (length == 0)
        return 0;

    copyUpTo (before + head.size() / frameBytes);

    if (done < frames)
        done += readInput (out + done * frameBytes, frames - done);

    if (done < frames && after > 0)
        copyUpTo (before + length.value_or (0) + after);

    given += done;
    return done;
}
} // namespace faltung
