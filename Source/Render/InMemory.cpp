#include "Render/InMemory.h"

#include "Base/Checkpoint.h"
#include "Render/Renderer.h"

namespace faltung
{
namespace
{
class MemorySource final : public FrameSource
{
public:
    explicit MemorySource (const InterleavedFrames& frames) : input (frames) {}

    const std::string& name() const override { return input.name; }
    std::uint32_t rate() const override { return input.rate; }
    ChannelLayout layout() const override { return input.layout; }
    Packing packing() const override { return input.packing; }
    int bits() const override { return 8 * static_cast<int> (bytesOf (input.packing)); }
    std::optional<std::uint64_t> expectedFrames() const override { return input.frames(); }
    bool lengthIsCertain() const override { return true; }
    void rewind() override { next = 0; }

    std::size_t read (std::byte* out, std::size_t frames) override
    {
        checkpoint();
        const auto count = std::min (frames, input.frames() - next);
        std::copy_n (input.bytes.data() + next * frameBytes(), count * frameBytes(), out);
        next += count;
        return count;
    }

private:
    const InterleavedFrames& input;
    std::size_t next = 0;
};
} // namespace

void renderInMemory (const InterleavedFrames& input, const RenderJob& job, const RenderKernel& kernel,
                     const Allocate& allocate, Warnings& warnings, std::size_t threads)
{
    MemorySource source (input);
    Renderer renderer (source, job, kernel);
    renderer.measure (threads);

    auto framesLeft = static_cast<std::size_t> (renderer.frames.value_or (0));
    auto* out = allocate (framesLeft, kernel.outputs);

    renderer.run ({ input.packing, source.bits() }, 1, threads,
                  [&] (const std::byte* packed, std::size_t frames, const Extremes&)
                  {
                      checkpoint();
                      frames = std::min (frames, framesLeft);
                      framesLeft -= frames;
                      out = std::copy_n (packed, frames * kernel.outputs * bytesOf (input.packing), out);
                  });

    warnings.append (renderer.warnings);
}

Audio renderInMemory (const Audio& input, const RenderJob& job, const Sources& sources, Warnings& warnings,
                      std::size_t threads)
{
    const auto kernel = RenderKernel::make (job.settings, sources,
                                            { input.rate, input.layout, job.precision.value_or (Precision::float32) });
    warnings.append (kernel.warnings);
    std::vector<double> in, out;

    for (std::size_t n = 0; n < input.channels.front().size(); ++n)
        for (const auto& channel : input.channels)
            in.push_back (channel[n]);

    const auto allocate = [&] (std::size_t frames, std::size_t channels)
    {
        out.resize (frames * channels);
        return std::as_writable_bytes (std::span (out)).data();
    };

    renderInMemory ({ std::as_bytes (std::span (in)), Packing::float64, input.rate, input.layout }, job, kernel,
                    allocate, warnings, threads);
    Audio output { std::vector<Taps> (kernel.outputs), input.rate, kernel.output };

    for (std::size_t i = 0; i < out.size(); ++i)
        output.channels[i % kernel.outputs].push_back (out[i]);

    return output;
}
} // namespace faltung
