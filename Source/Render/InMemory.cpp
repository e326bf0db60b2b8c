#include "Render/InMemory.h"

#include "Render/Renderer.h"

#include <cstring>

namespace faltung
{
namespace
{
class MemorySource final : public FrameSource
{
public:
    explicit MemorySource (const Audio& input) : audio (input) {}

    const std::string& name() const override { return title; }
    std::uint32_t rate() const override { return audio.rate; }
    ChannelLayout layout() const override { return audio.layout; }
    Packing packing() const override { return Packing::float64; }
    int bits() const override { return 64; }
    std::optional<std::uint64_t> expectedFrames() const override { return audio.channels.front().size(); }
    bool lengthIsCertain() const override { return true; }
    void rewind() override { next = 0; }

    std::size_t read (std::byte* out, std::size_t frames) override
    {
        const auto count = std::min (frames, audio.channels.front().size() - next);

        for (const auto end = next + count; next < end; ++next)
            for (const auto& channel : audio.channels)
                std::memcpy (std::exchange (out, out + sizeof (double)), &channel[next], sizeof (double));

        return count;
    }

private:
    const Audio& audio;
    const std::string title = "the input";
    std::size_t next = 0;
};
} // namespace

Audio renderInMemory (const Audio& input, const RenderJob& job, const Sources& sources, Warnings& warnings,
                      std::size_t threads)
{
    const auto kernel = RenderKernel::make (job.settings, sources,
                                            { input.rate, input.layout, job.precision.value_or (Precision::float32) });
    MemorySource source (input);
    Renderer renderer (source, job, kernel);
    Audio output { std::vector<Taps> (kernel.outputs), input.rate, kernel.output };

    const auto keep = [&] (const std::byte* packed, std::size_t frames, const Extremes&)
    {
        for (std::size_t n = 0; n < frames; ++n)
            for (auto& channel : output.channels)
                std::memcpy (&channel.emplace_back(), std::exchange (packed, packed + sizeof (double)),
                             sizeof (double));
    };

    renderer.measure (threads);
    renderer.run ({ Packing::float64, 64 }, 1, threads, keep);
    warnings.append (kernel.warnings);
    warnings.append (renderer.warnings);
    return output;
}
} // namespace faltung
