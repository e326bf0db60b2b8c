#include "Files/Audio/Metadata.h"
#include "Files/Audio/OggPages.h"
#include "Fuzz/Harness.h"

// All that we read of an audio file ourselves, as a file and as a pipe.
void fuzz (std::string_view input)
{
    using namespace faltung;

    const Peek peek = [input] (std::uint64_t at, std::size_t count)
    { return std::string (at < input.size() ? input.substr (at, count) : ""); };

    for (const auto size : { std::optional<std::uint64_t> (input.size()), std::optional<std::uint64_t>() })
    {
        const auto outline = outlineChunks (peek, size);
        expect (! outline || ! size
                || outline->audioOffset + outline->audioBytes.value_or (UINT32_MAX) <= input.size());

        Metadata metadata (nullptr, outline ? &*outline : nullptr, peek);
        metadata.dropFirstFrames (100);
        expect ((metadata.trailingChunks (Container::wav) + metadata.trailingChunks (Container::aiff)).size() % 2 == 0);
        expect (! metadata.flacBlocks().empty());
        static_cast<void> (foreignEncoding (peek, size));
    }

    static_cast<void> (CafRepair::find (peek, input.size()));
    static_cast<void> (looksLikeAudio (peek));
    static_cast<void> (statedMp3End (peek));
    static_cast<void> (examineOggEnd (peek, input.size()));
}
