#include "Plugin/Core/Playing/HandOver.h"

#include "Base/Checkpoint.h"
#include "Base/Denormals.h"

#include <utility>

namespace faltung
{
namespace
{
/** A slot that is behind gains this many frames for each that passes, which bounds the cost of a call. */
constexpr std::size_t catchUpRate = 2;

/** Anything louder is no audio, and would overflow in the transform. */
constexpr float loudest = 1e15F;

constexpr auto noGeneration = UINT64_MAX;

/** Returns the peak. The magnitudes of floats are in the order of their bits. */
float copyClean (const float* in, float* out, std::size_t frames) noexcept
{
    std::int32_t peak = 0;

    for (std::size_t n = 0; n < frames; ++n)
    {
        const auto word = std::bit_cast<std::int32_t> (in[n]);
        const auto kept = (word & 0x7fffffff) < std::bit_cast<std::int32_t> (loudest) ? word : 0;
        out[n] = std::bit_cast<float> (kept);
        peak = std::max (peak, kept & 0x7fffffff);
    }

    return std::bit_cast<float> (peak);
}

std::size_t framesIn (double seconds, double rate)
{
    return static_cast<std::size_t> (seconds * rate) + 1;
}
} // namespace

HandOver::HandOver (const Kernel& first, const Levels& levels, const HostLayout& played)
    : layout (played), inputs (layout.input.channels), outputs (layout.output.channels),
      fadeFrames (framesIn (fadeSeconds, layout.rate)), rampFrames (framesIn (rampSeconds, layout.rate)),
      leastHistoryFrames (framesIn (inputs > 2 ? wideHistorySeconds : historySeconds, layout.rate)),
      history (inputs, framesIn (historySeconds, layout.rate)),
      current (std::make_unique<ConvolverSlot> (first, ConvolverSlot::Options {}, layout, levels.gains,
                                                levels.generation, fadeFrames)),
      buffers (layout), input (Channels<float>::zeros (inputs, ConvolverSlot::maxFrames)),
      fadingIn (Channels<float>::zeros (outputs, ConvolverSlot::maxFrames)), newest (current.get())
{
    static_assert (std::atomic<Origin>::is_always_lock_free && ConvolverSlot::maxFrames <= InputHistory::margin);
    growHistoryFor (first);
}

// A slot is given seven eighths of the history at most.
void HandOver::growHistoryFor (const Kernel& kernel)
{
    history.growTo (std::max ({ kernel.length(), kernel.timeZero(), leastHistoryFrames }) * 8 / 7
                    + InputHistory::margin);
}

HandOver::~HandOver()
{
    retire (offered.exchange (nullptr));
    collect();
}

void HandOver::offer (const Kernel& kernel, const Levels& levels, const ConvolverSlot::Options& options)
{
    growHistoryFor (kernel);
    auto slot = std::make_unique<ConvolverSlot> (kernel, options, options.isAmbisonic ? layout.asAmbisonic() : layout,
                                                 levels.gains, levels.generation, fadeFrames);
    const ConvolverSlot::Buffers scratch (layout);

    // The history may hold more after an earlier, longer kernel, but a bounce must not depend on that.
    slot->mostPast = std::max (leastHistoryFrames, newest->length);
    restart (*slot);

    // The input goes on meanwhile. A host that runs faster than this is left to the audio thread to catch.
    for (int round = 0; round < 4; ++round)
    {
        if (slot->streamOrigin != origin)
            restart (*slot);

        for (const auto end = history.end(); slot->position() < end; checkpoint())
            slot->replayPiece (history, end, scratch);
    }

    newest = slot.release();
    const std::unique_ptr<ConvolverSlot> overtaken (offered.exchange (newest));
    collect();
}

void HandOver::collect() noexcept
{
    for (std::unique_ptr<ConvolverSlot> slot (retired.exchange (nullptr)); slot;)
        slot.reset (slot->nextRetired);
}

void HandOver::restart (ConvolverSlot& slot) const noexcept
{
    const Origin rungOut = forgotten;
    slot.streamOrigin = origin;
    slot.restart (history, rungOut.frame > slot.streamOrigin.frame ? rungOut : slot.streamOrigin);
}

void HandOver::takeIncoming (std::size_t budget) noexcept
{
    if (! incoming && offered.load (std::memory_order_relaxed) != nullptr)
        incoming.reset (offered.exchange (nullptr));

    if (! incoming || isFading())
        return;

    if (incoming->generation == current->generation)
        incoming->gains = current->gains;

    // Where neither slot has anything to ring with, there is nothing to fade.
    const auto now = history.end(), soundEnd = ringOut.lastSound();
    const auto reach = std::max ({ current->length, current->latency, incoming->length, incoming->latency });

    if (soundEnd <= resetAt || soundEnd + reach <= now)
    {
        incoming->restart (history, Origin::at (now, isWetOff));
        return finishFade();
    }

    if (incoming->streamOrigin != origin || ! history.holds (incoming->position()))
        restart (*incoming);

    const auto end = incoming->position() + std::min<std::uint64_t> (budget, now - incoming->position());

    while (incoming->position() < end)
        incoming->replayPiece (history, end, buffers);
}

void HandOver::catchUpNow() noexcept
{
    if (isFading())
        return;

    if (offered.load() != nullptr)
        retire (incoming.release());

    takeIncoming (SIZE_MAX);
}

bool HandOver::holdsAllThatRings() const noexcept
{
    const auto soundEnd = ringOut.lastSound();
    return current->length <= history.frames() / 8 * 7 || soundEnd <= resetAt
           || soundEnd + current->length <= history.end();
}

void HandOver::finishFade() noexcept
{
    retire (current.release());
    current = std::move (incoming);
    fadeDone = 0;
}

void HandOver::retire (ConvolverSlot* slot) noexcept
{
    if (slot == nullptr)
        return;

    // The builder only ever empties the list, so this goes round at most twice.
    slot->nextRetired = retired.load();

    while (! retired.compare_exchange_strong (slot->nextRetired, slot))
    {
    }
}

void HandOver::reset() noexcept
{
    if (isFading())
        finishFade();

    // Nothing needs the slot on its way in, if a later one waits.
    if (offered.load() != nullptr)
        retire (incoming.release());

    resetAt = history.end();
    origin = Origin::at (resetAt, false);
    restart (*current);
    ducker.reset();
    framesUntilWet = 0;
    isWetOff = false;
    isFresh = true;
}

/** Returns whether the output is to be the dry signal alone. */
bool HandOver::followBypass (std::uint64_t generation, bool isBypassed, std::size_t frames) noexcept
{
    wetFromGeneration = isBypassed ? noGeneration : std::min (wetFromGeneration, generation);
    const auto staysDry = current->generation < wetFromGeneration;
    const auto wasWetOff = std::exchange (isWetOff, staysDry && (isFresh || current->isDryAlone()));

    // After a bypass, the wet signal takes the latency to arrive: that of the slot which plays when it ends.
    if (isWetOff || wasWetOff)
        framesUntilWet = current->latency > 0 ? current->latency + rampFrames : 0;

    const auto isWaiting = framesUntilWet > 0;
    framesUntilWet -= std::min (frames, framesUntilWet);
    return staysDry || isWaiting;
}

const Channels<float>& HandOver::delayedInput (std::size_t delay, std::size_t frames) const noexcept
{
    if (delay == 0)
        return input;

    const auto first = history.end() - frames;
    const auto heardFrom = std::max (resetAt, history.begin()) + delay;
    const auto silent =
        static_cast<std::size_t> (std::min<std::uint64_t> (frames, heardFrom - std::min (first, heardFrom)));

    for (std::size_t c = 0; c < inputs; ++c)
    {
        std::fill_n (buffers.in[c], silent, 0.0F);
        history.read (c, first + silent - delay, buffers.in[c] + silent, frames - silent);
    }

    return buffers.in;
}

void HandOver::play (ConvolverSlot& slot, const Levels& levels, bool wantsDryAlone, float* const* out,
                     std::size_t frames) noexcept
{
    if (slot.generation == levels.generation)
        slot.gains = levels.gains;

    slot.aim (wantsDryAlone ? Gains {} : slot.gains, isFresh || isWetOff ? 0 : rampFrames);

    if (! isWetOff)
        slot.convolve (input, frames, buffers);

    slot.mix (outputStage, delayedInput (slot.latency, frames), isDucked ? duckGains.data() : nullptr, buffers, out,
              frames);
}

void HandOver::processPiece (float* const* channels, std::size_t frames, const Levels& levels, bool isBypassed) noexcept
{
    const auto first = history.end();

    // While the wet signal is off its past begins anew with every piece. So the input fades back in when it comes on,
    // and a new slot has nothing to catch up.
    if (isWetOff)
    {
        origin = Origin::at (first, true);
        restart (*current);

        if (incoming)
            restart (*incoming);
    }

    takeIncoming ((catchUpRate + 1) * frames);
    const auto fades = incoming && (isFading() || incoming->position() == first);
    const auto wantsDryAlone = followBypass (levels.generation, isBypassed, frames);
    auto peak = 0.0F;

    for (std::size_t c = 0; c < inputs; ++c)
        peak = std::max (peak, copyClean (channels[c], input[c], frames));

    history.write (input.data(), frames);
    ringOut.hear (peak, first + frames, current->ringFrames, fadeFrames);
    forgotten.store (ringOut.forgottenBefore(), std::memory_order_release);

    // The ducker hears the input when the dry signal is heard, so that it is in time with the output.
    isDucked = ducker.process (levels.ducking, delayedInput (current->latency, frames).data(), inputs, frames,
                               duckGains.data(), frames);
    play (*current, levels, wantsDryAlone, channels, frames);

    if (fades)
    {
        play (*incoming, levels, wantsDryAlone, fadingIn.data(), frames);
        const auto step = 1 / static_cast<float> (fadeFrames);

        for (std::size_t c = 0; c < outputs; ++c)
            for (std::size_t n = 0; n < frames; ++n)
                channels[c][n] += (fadingIn[c][n] - channels[c][n])
                                  * std::min (1.0F, static_cast<float> (static_cast<int> (fadeDone + n + 1)) * step);

        if ((fadeDone += frames) >= fadeFrames)
            finishFade();
    }

    isFresh = false;
}

void HandOver::process (float* const* channels, std::size_t frames, const Levels& levels, bool isBypassed) noexcept
{
    const ScopedFlushDenormals flush;

    for (std::size_t done = 0; done < frames; done += ConvolverSlot::maxFrames)
    {
        std::array<float*, HostLayout::mostChannels> piece {};
        std::transform (channels, channels + layout.channels(), piece.begin(),
                        [done] (float* channel) { return channel + done; });
        processPiece (piece.data(), std::min (ConvolverSlot::maxFrames, frames - done), levels, isBypassed);
    }
}
} // namespace faltung
