#include "Plugin/Core/Storage/ClipFile.h"

#include "Engine/Channels.h"
#include "Files/Audio/AudioReader.h"
#include "Files/System/FileSystem.h"

namespace faltung
{
Audition::Clip readClip (const std::string& path, Warnings& warnings)
{
    constexpr std::size_t pieceFrames = 16384, mostMinutes = 10;

    if (kindOf (toPath (path)) == FileKind::other)
        throw Error ("{}: it is no regular file", path);

    AudioReader reader { InputFile (path) };
    Audition::Clip clip { {}, static_cast<double> (reader.rate()), true };
    const Channels<float> piece (reader.layout().channels, pieceFrames);
    std::vector<std::byte> packed (pieceFrames * reader.frameBytes() + packingSlack);

    while (const auto frames = reader.read (packed.data(), pieceFrames))
    {
        if (clip.samples.size() >= mostMinutes * 60 * std::min<std::size_t> (reader.rate(), 192000))
        {
            warnings.add ("{}: only its first {} minutes are played", path, mostMinutes);
            break;
        }

        if (! Samples<float>::get().unpack (packed.data(), reader.packing(), piece.size(), frames, piece.data()))
            throw Error ("{}: it has a sample that is NaN or infinite; fix the file", path);

        clip.samples.insert (clip.samples.end(), piece[0], piece[0] + frames);

        if (piece.size() > 1)
            clip.right.insert (clip.right.end(), piece[1], piece[1] + frames);
    }

    if (clip.samples.empty())
        throw Error ("{}: it holds no frames", path);

    if (piece.size() > 2)
        warnings.add ("{}: only the first two of its {} channels are played", path, piece.size());

    warnings.append (reader.warnings());
    return clip;
}
} // namespace faltung
