#pragma once

#include "Kernels/ImpulseResponse.h"

#include <cstdint>

/** The models are made of pulses at exact times, which do not depend on the sample rate. So a model is the same sound
   at every rate.
*/
namespace faltung
{
/** Adds band-limited pulses to taps, at any fraction of a frame. */
class PulseWriter
{
public:
    /** A pulse reaches this many frames to either side. */
    static constexpr std::size_t reach = 8;

    PulseWriter();

    /** Adds nothing that would reach past the end. Near tap 0, where a windowed sinc has no room, it interpolates. */
    void add (Taps& taps, double frame, double gain) const noexcept
    {
        if (frame < reach)
            return addNearStart (taps, frame, gain);

        // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is positive, and lround would be a call for each pulse.
        const auto place = static_cast<std::size_t> (static_cast<std::int64_t> (frame * phases + 0.5));

        if (place / phases + reach >= taps.size())
            return;

        auto* __restrict out = &taps[place / phases + 1 - reach];
        const auto* __restrict shape = &shapes[place % phases * 2 * reach];

        for (std::size_t n = 0; n < 2 * reach; ++n)
            out[n] += gain * shape[n];
    }

private:
    static constexpr std::size_t phases = 1024;

    static void addNearStart (Taps&, double frame, double gain) noexcept;

    const double* shapes;
};

/** A tail has one pulse in each of these parts of a second, which is dense enough to be Gaussian noise. */
inline constexpr double pulsesPerSecond = 24000;
} // namespace faltung
