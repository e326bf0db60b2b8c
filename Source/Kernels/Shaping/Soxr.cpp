#include "Kernels/Shaping/Soxr.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Engine/Turnstile.h"

#include <soxr.h>

#include <memory>

namespace faltung
{
namespace
{
/** A fraction of a millisecond. Small pieces also keep soxr's own buffers small, which it grows without a check. */
constexpr std::size_t pieceFrames = 16384;

/** soxr has global tables for its FFT, and locks them only if it was built with OpenMP. So one thread at a time is in
   it. The turns go in order: with a plain mutex, a long IR could keep a short one waiting to its end.
*/
void aloneInSoxr (const std::function<void()>& action)
{
    static Turnstile turnstile;
    static std::atomic<std::uint64_t> tickets { 0 };
    turnstile.pass (tickets++, action);
}

struct Release
{
    void operator() (soxr_t resampler) const
    {
        aloneInSoxr ([resampler] { soxr_delete (resampler); });
    }
};
} // namespace

Taps resampleTaps (const RateChange& change, std::size_t lead, std::span<const double> taps, std::size_t frames)
{
    const auto io = soxr_io_spec (SOXR_FLOAT64_I, SOXR_FLOAT64_I);
    const auto quality =
        soxr_quality_spec (SOXR_VHQ | (change.minimumPhase ? SOXR_MINIMUM_PHASE : SOXR_LINEAR_PHASE), 0);
    soxr_error_t problem = nullptr;
    std::unique_ptr<soxr, Release> resampler;
    aloneInSoxr ([&] { resampler.reset (soxr_create (change.from, change.to, 1, &problem, &io, &quality, nullptr)); });

    const auto ratio = change.to / change.from;
    const auto inFrames = static_cast<std::size_t> (pieceFrames / std::max (1.0, ratio)) + 1;
    Taps in (inFrames), out (2 * pieceFrames), result;
    reserveLarge (result, frames);

    // The input goes on with zeros for as long as it takes.
    for (std::size_t taken = 0; problem == nullptr && result.size() < frames; taken += inFrames)
    {
        checkpoint();

        // Twice as many taps would give twice the level.
        const auto first = std::clamp (lead, taken, taken + inFrames),
                   end = std::clamp (lead + taps.size(), taken, taken + inFrames);
        std::fill (in.begin(), in.end(), 0.0);

        for (auto n = first; n < end; ++n)
            in[n - taken] = taps[n - lead] / ratio;

        std::size_t made = 0;
        aloneInSoxr (
            [&]
            {
                problem = soxr_process (resampler.get(), in.data(), inFrames, nullptr, out.data(),
                                        std::min (out.size(), frames - result.size()), &made);
            });

        result.insert (result.end(), out.data(), out.data() + made);
    }

    if (problem != nullptr)
        throw Error ("cannot resample from {} Hz to {} Hz: {}", change.from, change.to, problem);

    return result;
}
} // namespace faltung
