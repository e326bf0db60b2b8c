#pragma once

#include <cstdint>
#include <initializer_list>
#include <numbers>
#include <random>

namespace faltung
{
/** The standard fixes the generator's output but not the distributions', so those are ours. */
class Random
{
public:
    explicit Random (std::uint64_t seed) : generator (seed) {}

    double uniform() { return static_cast<double> (generator() >> 11) * 0x1p-53; }
    double nearlyNormal()
    {
        const auto bits = generator();
        const auto sum = (bits & 0xffff) + ((bits >> 16) & 0xffff) + ((bits >> 32) & 0xffff) + (bits >> 48);
        return (static_cast<double> (sum) / 0xffff - 2) * std::numbers::sqrt3;
    }

private:
    std::mt19937_64 generator;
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
} // namespace faltung
