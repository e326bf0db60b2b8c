#include "Engine/LiveConvolver.h"

#include "Fft/Denormals.h"

#include <cmath>

namespace faltung
{
namespace
{
/** A voice that is behind gains this many frames for each that passes, which bounds the cost of a call. */
constexpr std::size_t catchUpRate = 2;

/** Anything louder is no audio, and would overflow in the transform. */
constexpr float loudest = 1e15F;

/** Returns whether there is any sound. */
bool copyClean (const float* in, float* out, std::size_t frames) noexcept
{
    std::uint32_t bits = 0;

    for (std::size_t n = 0; n < frames; ++n)
    {
        const auto word = std::bit_cast<std::int32_t> (in[n]);
        const auto kept = (word & 0x7fffffff) < std::bit_cast<std::int32_t> (loudest) ? word : 0;
        out[n] = std::bit_cast<float> (kept);
        bits |= static_cast<std::uint32_t> (kept);
    }

    return (bits << 1) != 0;
}
} // namespace

struct LiveConvolver::Voice
{
    explicit Voice (const Kernel& kernel)
        : convolver (kernel), outputs (kernel.outputs()), length (kernel.length()), latency (kernel.timeZero())
    {}

    RealtimeConvolver convolver;
    std::size_t outputs, length, latency;
    std::uint64_t position = 0; ///< The next frame that it needs.
    Origin origin { 0, 0 };     ///< The one that held while it heard its past.
    Voice* nextRetired = nullptr;
};

LiveConvolver::LiveConvolver (const Kernel& first, std::size_t outputCount, double rate)
    : inputs (first.inputs()), outputs (outputCount), fadeFrames (static_cast<std::size_t> (fadeSeconds * rate) + 1),
      history (inputs, static_cast<std::size_t> (historySeconds * rate)), current (std::make_unique<Voice> (first)),
      cleanIn (Channels<float>::zeros (inputs, maxFrames)), feed (Channels<float>::zeros (inputs, maxFrames)),
      wetOut (Channels<float>::zeros (outputs, maxFrames)), dryOut (Channels<float>::zeros (inputs, maxFrames)),
      spare (Channels<float>::zeros (std::max (inputs, outputs), maxFrames))
{
    static_assert (std::atomic<Origin>::is_always_lock_free && maxFrames <= InputHistory::margin);
}

LiveConvolver::~LiveConvolver()
{
    retire (offered.exchange (nullptr));
    collect();
}

void LiveConvolver::change (const Kernel& kernel)
{
    auto voice = std::make_unique<Voice> (kernel);
    const Channels<float> in (inputs, maxFrames), out (outputs, maxFrames);
    restart (*voice, origin);

    // The input goes on meanwhile. A host that runs faster than this is left to the audio thread to catch.
    for (int round = 0; round < 4; ++round)
    {
        if (const Origin now = origin; now != voice->origin)
            restart (*voice, now);

        replay (*voice, history.end(), in, out);
    }

    const std::unique_ptr<Voice> overtaken (offered.exchange (voice.release()));
    collect();
}

void LiveConvolver::collect() noexcept
{
    for (std::unique_ptr<Voice> voice (retired.exchange (nullptr)); voice;)
        voice.reset (voice->nextRetired);
}

void LiveConvolver::soften (const Channels<float>& in, std::uint64_t first, std::size_t frames,
                            Origin from) const noexcept
{
    for (std::size_t n = 0; from.isSoft != 0 && n < frames && first + n < from.frame + fadeFrames; ++n)
        for (std::size_t c = 0; c < inputs; ++c)
            in[c][n] *= static_cast<float> (first + n - from.frame) / static_cast<float> (fadeFrames);
}

void LiveConvolver::restart (Voice& voice, Origin from) const noexcept
{
    // An eighth of the history is left for the time that the replay takes.
    const auto end = history.end();
    const auto past = std::min<std::uint64_t> ({ voice.length, history.frames() - history.frames() / 8, end });
    voice.convolver.reset();
    voice.position = std::max<std::uint64_t> (from.frame, end - past);
    voice.origin = from;
}

void LiveConvolver::replay (Voice& voice, std::uint64_t upTo, const Channels<float>& in,
                            const Channels<float>& out) const noexcept
{
    while (voice.position < upTo)
    {
        const auto frames = static_cast<std::size_t> (std::min<std::uint64_t> (maxFrames, upTo - voice.position));

        for (std::size_t c = 0; c < inputs; ++c)
            history.read (c, voice.position, in[c], frames);

        if (! history.holds (voice.position))
            return restart (voice, voice.origin);

        soften (in, voice.position, frames, voice.origin);
        voice.convolver.process (in.data(), out.data(), frames);
        voice.position += frames;
    }
}

void LiveConvolver::takeIncoming (std::size_t budget) noexcept
{
    if (! incoming && offered.load (std::memory_order_relaxed) != nullptr)
        incoming.reset (offered.exchange (nullptr));

    if (! incoming || isFading())
        return;

    const auto now = history.end();

    if (const Origin from = origin; from != incoming->origin || ! history.holds (incoming->position))
        restart (*incoming, from);

    // Where neither kernel has anything to ring with, there is nothing to fade.
    const auto reach = std::max ({ current->length, current->latency, incoming->length, incoming->latency });

    if (soundEnd <= dryOrigin || soundEnd + reach <= now)
    {
        incoming->convolver.reset();
        incoming->position = now;
        return finishFade();
    }

    replay (*incoming, incoming->position + std::min<std::uint64_t> (budget, now - incoming->position), feed, spare);
}

void LiveConvolver::catchUpNow() noexcept
{
    if (isFading())
        return;

    if (offered.load() != nullptr)
        retire (incoming.release());

    takeIncoming (SIZE_MAX);
}

void LiveConvolver::finishFade() noexcept
{
    retire (current.release());
    current = std::move (incoming);
    fadeDone = 0;
}

void LiveConvolver::retire (Voice* voice) noexcept
{
    if (voice == nullptr)
        return;

    // The builder only ever empties the list, so this goes round at most twice.
    voice->nextRetired = retired.load();

    while (! retired.compare_exchange_strong (voice->nextRetired, voice))
    {
    }
}

void LiveConvolver::reset() noexcept
{
    if (isFading())
        finishFade();

    dryOrigin = history.end();
    origin = Origin { dryOrigin & (UINT64_MAX >> 1), 0 };
    current->convolver.reset();
    wasOff = false;
}

std::size_t LiveConvolver::latency() const noexcept
{
    return current->latency;
}

void LiveConvolver::play (Voice& voice, const Channels<float>& in, const Channels<float>& out,
                          std::size_t frames) const noexcept
{
    voice.position += frames;

    if (wasOff)
    {
        voice.convolver.reset();
        std::fill_n (out[0], frames, 0.0F);
    }
    else
    {
        voice.convolver.process (in.data(), out.data(), frames);
    }

    for (auto c = wasOff ? 1 : voice.outputs; c < outputs; ++c)
        std::copy_n (out[0], frames, out[c]);
}

void LiveConvolver::readDry (std::size_t delay, const Channels<float>& out, std::size_t frames) const noexcept
{
    const auto first = history.end() - frames;
    const auto silent = static_cast<std::size_t> (
        std::min<std::uint64_t> (frames, dryOrigin + delay - std::min (first, dryOrigin + delay)));

    for (std::size_t c = 0; c < inputs; ++c)
    {
        std::fill_n (out[c], silent, 0.0F);
        history.read (c, first + silent - delay, out[c] + silent, frames - silent);
    }
}

void LiveConvolver::crossfade (const Channels<float>& from, const Channels<float>& to,
                               std::size_t frames) const noexcept
{
    const auto step = 1 / static_cast<float> (fadeFrames);

    for (std::size_t c = 0; c < from.size(); ++c)
        for (std::size_t n = 0; n < frames; ++n)
            from[c][n] += (to[c][n] - from[c][n])
                          * std::min (1.0F, static_cast<float> (static_cast<int> (fadeDone + n + 1)) * step);
}

void LiveConvolver::process (const float* const* in, std::size_t frames, Wet state) noexcept
{
    const ScopedFlushDenormals flush;
    const auto first = history.end();

    // While the wet signal is off its past begins anew with every call, so a new voice has nothing to catch up.
    if (wasOff || state == Wet::off)
        origin = Origin { first & (UINT64_MAX >> 1), 1 };

    wasOff = state == Wet::off;
    takeIncoming ((catchUpRate + 1) * frames);
    const auto fades = incoming && (isFading() || incoming->position == first);

    for (std::size_t c = 0; c < inputs; ++c)
        soundEnd = copyClean (in[c], cleanIn[c], frames) ? first + frames : soundEnd;

    history.write (cleanIn.data(), frames);
    const auto from = origin.load (std::memory_order_relaxed);
    const auto isSoft = from.isSoft != 0 && first < from.frame + fadeFrames && ! wasOff;

    if (isSoft)
    {
        for (std::size_t c = 0; c < inputs; ++c)
            std::copy_n (cleanIn[c], frames, feed[c]);

        soften (feed, first, frames, from);
    }

    play (*current, isSoft ? feed : cleanIn, wetOut, frames);
    isDryDelayed = current->latency > 0 || (fades && incoming->latency > 0);

    if (isDryDelayed)
        readDry (current->latency, dryOut, frames);

    if (! fades)
        return;

    play (*incoming, isSoft ? feed : cleanIn, spare, frames);
    crossfade (wetOut, spare, frames);

    if (incoming->latency != current->latency)
    {
        readDry (incoming->latency, spare, frames);
        crossfade (dryOut, spare, frames);
    }

    if ((fadeDone += frames) >= fadeFrames)
        finishFade();
}
} // namespace faltung
