#include "Engine/faltung/Kernel.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace faltung
{
Kernel::Kernel (std::size_t inputs, std::size_t outputs) : inputCount (inputs), outputCount (outputs)
{
    if (inputs < 1 || outputs < 1 || inputs > maxChannels || outputs > maxChannels)
        throw std::invalid_argument ("a kernel has from 1 to 64 inputs and outputs");

    paths.assign (inputs * outputs, std::make_shared<const std::vector<double>>());
}

std::size_t Kernel::indexOf (std::size_t input, std::size_t output) const
{
    if (input >= inputCount || output >= outputCount)
        throw std::out_of_range ("the kernel has no such input or output");

    return input * outputCount + output;
}

void Kernel::setPath (std::size_t input, std::size_t output, std::vector<double> taps)
{
    auto& target = paths[indexOf (input, output)];
    std::size_t total = taps.size();

    for (const auto& other : paths)
        total += other->size();

    if (taps.size() > maxTapsPerPath || total - target->size() > maxTaps)
        throw std::length_error ("a kernel has at most 2^24 taps a path and 2^28 in all");

    if (! std::all_of (taps.begin(), taps.end(), [] (double tap) { return std::isfinite (tap); }))
        throw std::invalid_argument ("a tap is NaN or infinite");

    const auto equal = std::find_if (paths.begin(), paths.end(), [&] (const auto& other) { return *other == taps; });
    target = equal != paths.end() ? *equal : std::make_shared<const std::vector<double>> (std::move (taps));
}

const std::vector<double>& Kernel::path (std::size_t input, std::size_t output) const
{
    return *paths[indexOf (input, output)];
}

std::size_t Kernel::length() const noexcept
{
    std::size_t longest = 0;

    for (const auto& taps : paths)
        longest = std::max (longest, taps->size());

    return longest;
}
} // namespace faltung
