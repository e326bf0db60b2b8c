#include "Render/Finishing/MeasuredRender.h"

#include "Base/ArrayMath.h"
#include "Render/ExactRuns.h"
#include "Render/LoopRender.h"

#include <utility>

namespace faltung
{
namespace
{
constexpr std::size_t mostHeldSamples = std::size_t { 1 } << 21; // 16 MB, or 22 s of stereo at 48 kHz
constexpr std::size_t pieceSamples = 8192;
constexpr double ditherOf16Bits = 2.0 / 32768, ditherOf8Bits = 1.0 / 128, shapedDither = 0.002;
} // namespace

MeasuredRender::MeasuredRender (RenderPass given, std::optional<Loop> wrapped, std::function<void (std::uint64_t)> told)
    : pass (std::move (given)), loop (wrapped), progress (std::move (told))
{
    pass.quantizer = { Packing::float64, 64 };
    pass.gain = 1;
}

// All channels are taken for one, since only their sum matters.
void MeasuredRender::measureInput (const std::byte* packed, std::size_t frames)
{
    const auto packing = pass.reader.packing();
    const auto total = frames * pass.kernel.inputs;
    const auto dither = pass.reader.bits() == 8 ? ditherOf8Bits : ditherOf16Bits;
    const Channels<double> samples (1, pieceSamples);
    measured.frames += frames;

    for (std::size_t done = 0; done < total; done += pieceSamples)
    {
        const auto count = std::min (pieceSamples, total - done);
        Samples<double>::get().unpack (packed + done * bytesOf (packing), packing, 1, count, samples.data());
        measured.energy += ArrayMath<double>::get().sumOfSquares (samples[0], count);

        if (measured.isSilence || measured.isFaint)
        {
            const auto peak = largestTap ({ samples[0], count });
            measured.isSilence = measured.isSilence && peak <= dither;
            measured.isFaint = measured.isFaint && peak <= shapedDither;
        }
    }
}

void MeasuredRender::runPass (const Listener& listener)
{
    const auto before = std::pair (std::exchange (wholeFrames, 0), std::exchange (wholeEnergy, 0));
    pass.tap = {};

    if (hasRun)
        pass.reader.rewind();
    else
        pass.tap = [this] (const std::byte* packed, std::size_t frames) { measureInput (packed, frames); };

    pass.sink = [&] (const std::byte* packed, std::size_t frames, const Extremes&)
    {
        const auto* samples = reinterpret_cast<const double*> (packed);
        wholeFrames += frames;
        wholeEnergy += ArrayMath<double>::get().sumOfSquares (samples, frames * channels());
        isHeld = isHeld && wholeFrames * channels() <= mostHeldSamples;

        if (isHeld)
        {
            auto& piece = held.emplace_back();
            piece.reserve (frames * channels() + packingSlack / sizeof (double));
            piece.assign (samples, samples + frames * channels());
        }
        else
        {
            held.clear();
        }

        listener (samples, frames);

        if (! hasRun && progress)
            progress (wholeFrames);
    };

    if (loop)
        runAroundLoop (pass, *loop);
    else
        pass.run();

    if (std::exchange (hasRun, true) && before != std::pair (wholeFrames, wholeEnergy))
        pass.reader.refuseChange();
}

double MeasuredRender::roundingEnergy() const noexcept
{
    const auto gain = Gains::of (pass.settings, pass.settings.gain.factor()).wet;
    return measured.energy * pass.kernel.roundingGain * gain * gain;
}

void MeasuredRender::play (const Listener& listener)
{
    std::uint64_t position = 0;

    const Listener withEnd = [&] (const double* samples, std::size_t frames)
    {
        const auto first = std::exchange (position, position + frames);

        if (position <= end - fade)
            return listener (samples, frames);

        if (first >= end)
            return;

        frames = static_cast<std::size_t> (std::min (position, end) - first);
        std::vector<double> faded (frames * channels() + packingSlack / sizeof (double));

        for (std::size_t frame = 0; frame < frames; ++frame)
        {
            const auto gain = halfCosine (static_cast<double> (end - first - frame) / static_cast<double> (fade + 1));

            for (std::size_t n = frame * channels(); n < (frame + 1) * channels(); ++n)
                faded[n] = gain * samples[n];
        }

        listener (faded.data(), frames);
    };

    if (! hasRun || ! isHeld)
        return runPass (withEnd);

    for (const auto& piece : held)
        withEnd (piece.data(), piece.size() / channels());
}

void MeasuredRender::cut (std::uint64_t frames, std::size_t fadeFrames)
{
    end = frames;
    fade = fadeFrames;
}

void MeasuredRender::pack (double gain, const Quantizer& quantizer, const RenderPass::Sink& sink)
{
    const auto samples = Samples<double>::get();
    AlignedBuffer<std::byte> packed;
    Channels<double> apart;
    std::size_t room = 0;
    std::uint64_t position = 0;
    Extremes extremes;

    play (
        [&] (const double* interleaved, std::size_t frames)
        {
            if (frames > room)
            {
                room = frames;
                packed = AlignedBuffer<std::byte> (room * channels() * bytesOf (quantizer.packing) + packingSlack);
                apart = Channels<double> (channels() > 1 ? channels() : 0, room);
            }

            const double* const* planes = &interleaved;

            if (channels() > 1)
            {
                samples.unpack (reinterpret_cast<const std::byte*> (interleaved), Packing::float64, channels(), frames,
                                apart.data());
                planes = apart.data();
            }

            extremes.include (samples.pack (planes, channels(), frames, gain, quantizer, position, packed.data()));
            position += frames;

            if (! extremes.finite)
                throw Error (
                    "{}: the result is too large for floating point; lower `gain`, or check the kernel's level",
                    pass.reader.name());

            if (quantizer.dither)
                keepExactRuns (planes, channels(), frames, gain, quantizer, packed.data());

            sink (packed.data(), frames, extremes);
        });
}
} // namespace faltung
