#include "Batch/RenderFile.h"
#include "Files/Audio/AudioReader.h"
#include "Files/IrFiles.h"
#include "Kernels/Making.h"
#include "Render/PaddedInput.h"
#include "Support/Scratch.h"

namespace faltung::test
{
TEST_CASE ("An input is continued as each edge mode defines", "[render]")
{
    const auto continued = [] (Edge edge)
    {
        std::string letters;

        for (std::int64_t position = -7; position < 10; ++position)
            letters += "abc"[frameAt (position, 3, edge)];

        return letters;
    };

    CHECK (continued (Edge::reflect) == "aabccbaabccbaabcc");
    CHECK (continued (Edge::mirror) == "bcbabcbabcbabcbab");
    CHECK (continued (Edge::nearest) == "aaaaaaaabcccccccc");
    CHECK (continued (Edge::wrap) == "cabcabcabcabcabca");
}

TEST_CASE ("A padded input streams the same frames, however long it is and however it is read", "[render]")
{
    const Scratch scratch;
    const auto frames = GENERATE (1U, 5U, 16384U, 16385U, 70000U), reach = GENERATE (3U, 16383U, 20000U);
    const auto samples = noise (frames, 1);
    writeIr (scratch / "in.wav", { { samples }, 48000 }, Overwrite::never);

    for (const auto edge : { Edge::reflect, Edge::mirror, Edge::nearest, Edge::wrap })
    {
        for (const std::size_t piece : { 999U, 16384U })
        {
            AudioReader reader (InputFile (scratch / "in.wav"));
            PaddedInput padded (reader, edge, reach, reach - 1);
            std::vector<float> buffer (piece);
            Signal got, expected;

            while (const auto count = padded.read (reinterpret_cast<std::byte*> (buffer.data()), piece))
                got.insert (got.end(), buffer.data(), buffer.data() + count);

            for (auto position = -std::int64_t { reach }; position < frames + reach - 1; ++position)
                expected.push_back (samples[frameAt (position, frames, edge)]);

            CHECK ((got == expected));
        }
    }
}

TEST_CASE ("A file is rendered to the same bytes on any number of threads", "[render][threads]")
{
    const Scratch scratch;
    writeIr (scratch / "in.wav", { noises (2, 700000, 2), 48000 }, Overwrite::never);
    const auto settings = settingsOf (GENERATE ("room=1 gaussian=3 mix=40 width=50",
                                                "gaussian=50 residual=true edge=renormalize", "gaussian=1 mix=10"));
    Warnings warnings;
    KernelCache cache (RenderJob (settings), loadSources (settings, warnings));

    for (const std::size_t threads : { 1U, 4U })
        REQUIRE_FALSE (renderFile ({ scratch / "in.wav", scratch / (std::to_string (threads) + ".wav") }, cache,
                                   { .encoding = Encoding::int16 }, threads)
                           .error);

    CHECK ((contentsOf (scratch / "1.wav") == contentsOf (scratch / "4.wav")));
    CHECK (contentsOf (scratch / "1.wav").size() > 2800000);
}
} // namespace faltung::test
