#pragma once

#include "Files/Audio/AudioReader.h"
#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** Reads audio of any length, a piece at a time. What goes wrong throws Error. */
class AudioPieces
{
public:
    explicit AudioPieces (InputFile);

    /** The whole length, which may take a reading of its own. It comes before next(). */
    std::uint64_t countFrames();

    /** Replaces `piece` by the next frames, about a million samples at most. Returns false at the end. */
    bool next();

    AudioReader reader;
    ImpulseResponse piece;

private:
    std::size_t pieceFrames;
    std::vector<std::byte> packed;
    std::uint64_t framesRead = 0;
};
} // namespace faltung
