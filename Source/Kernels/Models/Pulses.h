#pragma once

#include "Kernels/ImpulseResponse.h"

#include <cstdint>
#include <initializer_list>
#include <numbers>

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

/** Random numbers that follow from a key alone, and are quick to start (SplitMix64). */
class KeyedRandom
{
public:
    explicit KeyedRandom (std::initializer_list<std::uint64_t> key) noexcept
    {
        for (const auto part : key)
            state = next() ^ part;
    }

    /** From 0 up to 1, and from -1 up to 1. */
    double uniform() noexcept { return static_cast<double> (static_cast<std::int64_t> (next() >> 11)) * 0x1p-53; }
    double centered() noexcept { return 2 * uniform() - 1; }

    /** With a variance of 1. */
    double nearlyNormal() noexcept
    {
        const auto bits = next();
        const auto sum = (bits & 0xffff) + ((bits >> 16) & 0xffff) + ((bits >> 32) & 0xffff) + (bits >> 48);
        return (static_cast<double> (static_cast<std::int64_t> (sum)) * (1.0 / 0xffff) - 2) * std::numbers::sqrt3;
    }

private:
    std::uint64_t next() noexcept
    {
        auto bits = state += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return bits ^ bits >> 31;
    }

    std::uint64_t state = 0;
};

/** A tail has one pulse in each of these parts of a second, which is dense enough to be Gaussian noise. */
inline constexpr double pulsesPerSecond = 24000;
} // namespace faltung
