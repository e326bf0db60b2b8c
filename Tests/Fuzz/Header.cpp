#include "Files/Audio/FlacFrames.h"
#include "Files/Audio/Metadata.h"
#include "Files/Audio/OggPages.h"
#include "Files/Audio/RawSamples.h"
#include "Fuzz/Harness.h"

#include <algorithm>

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

        static_cast<void> (foreignEncoding (peek, size));
        static_cast<void> (statedRate (outline ? &*outline : nullptr, peek));

        for (const auto container :
             { Container::wav, Container::aiff, Container::flac, Container::opus, Container::mp3 })
        {
            const AudioFormat format { container, {}, 48000, 1 + input.size() % 9 };
            const auto layout = SpeakerLayout::read (peek, size, format);
            auto places = layout.order;
            std::sort (places.begin(), places.end());
            expect (places.empty() || (places.size() == format.channels && places.back() == format.channels - 1));
            expect (std::adjacent_find (places.begin(), places.end()) == places.end());

            Metadata metadata (nullptr, outline ? &*outline : nullptr, peek, layout);
            metadata.keepFrames (100, 1000);
            expect (metadata.trailingChunks (format).size() % 2 == 0);
            expect (container != Container::flac || ! metadata.leadingBlocks (format).empty());
            static_cast<void> (metadata.lossesIn (format));
            static_cast<void> (metadata.oggComments (container));

            for (const auto& loop : metadata.loops())
                expect (loop.start < loop.end);
        }
    }

    static_cast<void> (findFlacChange (peek, 0, 48000));
    static_cast<void> (CafRepair::find (peek, input.size()));
    static_cast<void> (looksLikeAudio (peek));
    static_cast<void> (statedMp3End (peek));
    static_cast<void> (examineOggEnd (peek, input.size()));

    const auto outline = outlineChunks (peek, input.size());
    const auto raw = RawSamples::find (outline ? &*outline : nullptr, peek, input.size(), "file");
    expect (! raw || raw->bytes == 0 || raw->offset + raw->bytes.value_or (0) <= input.size());
}
