#include "Files/AudioPieces.h"

#include "Files/RawIr.h"

namespace faltung
{
AudioPieces::AudioPieces (InputFile input)
    : reader (std::move (input)),
      piece { std::vector<Taps> (reader.format().channels), static_cast<double> (reader.rate()), reader.name() },
      pieceFrames (std::max<std::size_t> ((1 << 20) / piece.channels.size(), 1 << 16)),
      packed (pieceFrames * reader.frameBytes() + packingSlack)
{}

std::uint64_t AudioPieces::countFrames()
{
    if (reader.lengthIsCertain())
        return reader.expectedFrames().value_or (0);

    std::uint64_t frames = 0;

    while (const auto count = reader.read (packed.data(), pieceFrames))
        frames += count;

    reader.rewind();
    return frames;
}

bool AudioPieces::next()
{
    piece.resize (0);
    const auto count = reader.read (packed.data(), pieceFrames);

    if (const auto frame = appendSamples (piece, packed.data(), reader.packing(), count))
        throw Error ("{}: {} is NaN or infinite; export it again", piece.name,
                     reader.describePosition (framesRead + *frame));

    framesRead += count;
    return count > 0;
}
} // namespace faltung
