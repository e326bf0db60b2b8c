#pragma once

#include <cstdint>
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
} // namespace faltung
