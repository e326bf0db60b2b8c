#include "Plugin/Core/Playing/ConvolverSlot.h"

#include "Base/Checkpoint.h"
#include "Kernels/ImpulseResponse.h"

#include <cmath>

namespace faltung
{
namespace
{
std::uint64_t ringFramesOf (const Kernel& kernel)
{
    std::uint64_t frames = 0;

    for (std::size_t path = 0; path < kernel.inputs() * kernel.outputs(); ++path)
    {
        checkpoint();
        const auto& taps = kernel.path (path / kernel.outputs(), path % kernel.outputs());
        const auto floor = 1e-5 * largestTap (taps);
        const auto last =
            std::find_if (taps.rbegin(), taps.rend(), [floor] (double tap) { return std::abs (tap) > floor; });
        frames = std::max (frames, static_cast<std::uint64_t> (taps.rend() - last));
    }

    // Nothing rings out of the silence that stands in while the first kernel is built.
    return frames > 0 ? frames : UINT64_MAX / 2;
}

RealtimePlan planFor (const Kernel& kernel, const ConvolverSlot::Options& options)
{
    auto shape = KernelShape::of (kernel);
    shape.length = std::min (shape.length, options.mostTaps);
    return RealtimePlan::choose (shape, tickFramesFor (shape, options.usualFrames));
}
} // namespace

ConvolverSlot::Buffers::Buffers (const HostLayout& layout)
    : in (Channels<float>::zeros (layout.input.channels, maxFrames)),
      wet (Channels<float>::zeros (std::max<std::size_t> (layout.channels(), 2), maxFrames))
{}

ConvolverSlot::ConvolverSlot (const Kernel& kernel, const Options& options, const HostLayout& layout,
                              const Gains& itsGains, std::uint64_t itsGeneration, std::size_t fadeInFrames)
    : length (kernel.length()), latency (kernel.timeZero()), ringFrames (ringFramesOf (kernel)), gains (itsGains),
      generation (itsGeneration), convolver (kernel, planFor (kernel, options)),
      wetMatrix (layout.wetMatrix (kernel.outputs())),
      dryRoute { upDownmix (layout.input, layout.output),
                 kernel.outputs() == layout.output.channels ? options.passedChannel : std::nullopt },
      fadeFrames (fadeInFrames)
{}

void ConvolverSlot::restart (const InputHistory& history, Origin start) noexcept
{
    // An eighth of the history is left for the time that the replay takes.
    const auto end = history.end();
    const auto past = std::min<std::uint64_t> ({ length, mostPast, history.frames() - history.frames() / 8, end });
    convolver.reset();
    nextFrame = std::max<std::uint64_t> ({ start.frame, end - past, history.begin() });
    origin = start;
}

void ConvolverSlot::replayPiece (const InputHistory& history, std::uint64_t end, const Buffers& buffers) noexcept
{
    // The odd piece comes first, so that the others fall on the convolver's ticks.
    const auto frames = static_cast<std::size_t> ((end - nextFrame - 1) % maxFrames + 1);

    for (std::size_t c = 0; c < buffers.in.size(); ++c)
        history.read (c, nextFrame, buffers.in[c], frames);

    convolver.skipOutput (end - nextFrame);

    if (history.holds (nextFrame))
        convolve (buffers.in, frames, buffers);
    else
        restart (history, origin);
}

void ConvolverSlot::convolve (const Channels<float>& in, std::size_t frames, const Buffers& buffers) noexcept
{
    const auto age = nextFrame - origin.frame;
    const auto fadesIn = origin.isSoft != 0 && age < fadeFrames;

    for (std::size_t c = 0; fadesIn && c < in.size(); ++c)
        for (std::size_t n = 0; n < frames; ++n)
            buffers.in[c][n] =
                in[c][n] * std::min (1.0F, static_cast<float> (age + n) / static_cast<float> (fadeFrames));

    convolver.process (fadesIn ? buffers.in.data() : in.data(), buffers.wet.data(), frames);
    nextFrame += frames;
}

void ConvolverSlot::aim (const Gains& goal, std::size_t rampFrames) noexcept
{
    ramp.aim (goal, hasSounded ? rampFrames : 0);
}

void ConvolverSlot::mix (const OutputStage<float>& stage, const Channels<float>& dry, const float* duckGains,
                         const Buffers& buffers, float* const* out, std::size_t frames) noexcept
{
    stage.placeWet (wetMatrix, buffers.wet.data(), out, frames);

    if (duckGains != nullptr)
        stage.duck (dryRoute, duckGains, out, frames);

    stage.process (dryRoute, dry.data(), frames, out, frames, ramp);
    hasSounded = true;
}
} // namespace faltung
