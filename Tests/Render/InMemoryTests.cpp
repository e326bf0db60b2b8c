#include "Batch/RenderFile.h"
#include "Files/IrFiles.h"
#include "Kernels/Making.h"
#include "Render/InMemory.h"
#include "Support/Scratch.h"

namespace faltung::test
{
TEST_CASE ("A render from memory to memory is the convolution, mixed with the dry signal", "[render]")
{
    const auto input = noise (5000, 1);
    const auto taps = noises (2, 300, 2);
    const RenderJob job (settingsOf ("ir=test normalize=none mix=25"), { .precision = Precision::float64 });
    Warnings warnings;
    const auto output = renderInMemory ({ { input } }, job, { fileSource ({ taps, 48000, "test" }) }, warnings);
    REQUIRE (output.layout.name() == "stereo");
    CHECK (warnings.empty());

    for (std::size_t c = 0; c < 2; ++c)
    {
        auto expected = convolveDirectly (input, taps[c]);

        for (std::size_t n = 0; n < expected.size(); ++n)
            expected[n] = 0.25 * expected[n] + (n < input.size() ? 0.75 * input[n] : 0);

        CHECK (errorDb (output.channels[c], expected) < -280);
    }
}

TEST_CASE ("A render in memory has the samples of a render from file to file", "[render]")
{
    const auto request = GENERATE (RenderRequest {}, RenderRequest { "wrap" }, RenderRequest { "-40dB", "-23LUFS" });
    const RenderJob job (settingsOf (GENERATE ("room=0.3 mix=40 width=50 gain=-3", "gaussian=9 edge=mirror")), request);
    const Scratch scratch;
    const auto input = noises (2, 30000, 3);
    writeIr (scratch / "in.wav", { input, 44100 }, Overwrite::never);
    Warnings warnings;
    const auto sources = loadSources (job.settings, warnings);
    KernelCache cache (job, sources);
    REQUIRE_FALSE (renderFile ({ scratch / "in.wav", scratch / "out.wav" }, cache, {}, 1).error);

    auto output = renderInMemory ({ input, 44100 }, job, sources, warnings, 2).channels;

    for (auto& channel : output)
        std::transform (channel.begin(), channel.end(), channel.begin(),
                        [] (double x) { return static_cast<float> (x); });

    CHECK ((output == readIr (scratch / "out.wav", {}, warnings).channels));
}
} // namespace faltung::test
