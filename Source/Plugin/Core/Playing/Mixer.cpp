#include "Plugin/Core/Playing/Mixer.h"

#include "Fft/Denormals.h"

#include <tuple>

namespace faltung
{
Mixer::Mixer (const Layout& layout)
    : inputs (layout.inputs), outputs (layout.outputs), rampFrames (static_cast<std::size_t> (0.02 * layout.rate) + 1)
{}

void Mixer::Ramp::aim (float goal, std::size_t frames) noexcept
{
    if (frames == 0)
    {
        value = target = goal;
        framesLeft = 0;
    }
    else if (goal != target)
    {
        target = goal;
        step = (goal - value) / static_cast<float> (frames);
        framesLeft = frames;
    }
}

void Mixer::follow (const Levels& levels, bool isBypassed, std::size_t latency) noexcept
{
    const auto frames = isFresh ? 0 : rampFrames;

    for (auto [ramp, param, position] :
         { std::tuple (&mix, Param::mix, levels.mix), std::tuple (&gain, Param::gain, levels.gain),
           std::tuple (&width, Param::width, levels.width) })
    {
        if (position != ramp->position || isFresh)
        {
            const Quantity value { specOf (param).valueAt (position) };
            ramp->position = position;
            ramp->aim (static_cast<float> (param == Param::gain ? value.factor() : value.share()), frames);
        }
    }

    if (! isBypassed && active.target == 0 && active.value == 0)
        framesUntilWet = isFresh || latency == 0 ? 0 : latency + rampFrames;

    active.aim (isBypassed ? 0 : 1, frames);
    framesUntilWet = isBypassed || isFresh ? 0 : framesUntilWet;
    isFresh = false;
}

Mixer::Gains Mixer::gainsFor (float mix, float gain, float width, float active) noexcept
{
    const auto wet = active * gain * mix;
    return { (1 - active) + active * gain * (1 - mix), wet * (1 + width) / 2, wet * (1 - width) / 2 };
}

void Mixer::mixPiece (const LiveConvolver& live, float* const* out, std::size_t frames) noexcept
{
    std::size_t n = 0;

    for (; n < frames && mix.framesLeft + gain.framesLeft + width.framesLeft + active.framesLeft > 0; ++n)
    {
        const auto isWaiting = framesUntilWet > 0;
        const auto gains = gainsFor (mix.next(), gain.next(), width.next(), isWaiting ? 0 : active.next());
        framesUntilWet -= isWaiting ? 1 : 0;

        for (std::size_t c = 0; c < outputs; ++c)
            out[c][n] = gains.dry * live.dry (c % inputs)[n] + gains.same * live.wet (c)[n]
                        + gains.other * live.wet (outputs - 1 - c)[n];
    }

    const auto gains = gainsFor (mix.value, gain.value, width.value, active.value);

    for (std::size_t c = 0; c < outputs; ++c)
    {
        const auto *dry = live.dry (c < inputs ? c : 0), *same = live.wet (c), *other = live.wet (outputs - 1 - c);
        auto* result = out[c];

        for (auto i = n; i < frames; ++i)
            result[i] = gains.dry * dry[i] + gains.same * same[i] + gains.other * other[i];
    }
}

void Mixer::process (LiveConvolver& live, const Levels& levels, bool isBypassed, float* const* channels,
                     std::size_t frames) noexcept
{
    const ScopedFlushDenormals flush;

    for (std::size_t done = 0; done < frames; done += LiveConvolver::maxFrames)
    {
        const auto count = std::min (LiveConvolver::maxFrames, frames - done);
        const std::array piece { channels[0] + done, channels[outputs - 1] + done };

        follow (levels, isBypassed, live.latency());
        live.process (piece.data(), count,
                      active.target == 0 && active.value == 0 ? LiveConvolver::Wet::off : LiveConvolver::Wet::on);
        mixPiece (live, piece.data(), count);
    }
}
} // namespace faltung
