#include "Kernels/Response.h"

#include "Engine/faltung/Kernel.h"
#include "Kernels/Error.h"

#include <algorithm>
#include <cmath>

namespace faltung
{
double Response::peak() const noexcept
{
    double largest = 0;

    for (const auto& channel : channels)
        for (const auto tap : channel)
            largest = std::max (largest, std::abs (tap));

    return largest;
}

std::size_t Response::peakFrame() const noexcept
{
    return extentAbove (std::nextafter (peak(), 0.0)).first;
}

std::pair<std::size_t, std::size_t> Response::extentAbove (double level) const noexcept
{
    const auto isAbove = [level] (double tap) { return std::abs (tap) > level; };
    auto first = frames();
    std::size_t last = 0;

    for (const auto& taps : channels)
    {
        first = std::min (first, static_cast<std::size_t> (std::find_if (taps.begin(), taps.end(), isAbove) - taps.begin()));
        last = std::max (last, static_cast<std::size_t> (taps.rend() - std::find_if (taps.rbegin(), taps.rend(), isAbove)));
    }

    return { std::min (first, last), last };
}

void Response::resize (std::size_t frames)
{
    for (auto& channel : channels)
        channel.resize (frames);
}

void Response::scale (double factor) noexcept
{
    for (auto& channel : channels)
        for (auto& tap : channel)
            tap *= factor;
}

void requireWithinLimits (const std::string& what, double taps, double paths)
{
    if (! (taps <= static_cast<double> (Kernel::maxTapsPerPath)))
        throw Error ("{}: {:.12g} taps are past the limit of 2^24 (16777216) taps a path; make it shorter", what, taps);

    if (taps * paths > static_cast<double> (Kernel::maxTaps))
        throw Error ("{}: {} paths of {:.12g} taps are past the limit of 2^28 (268435456) taps in all; make it shorter or use fewer channels",
                     what, paths, taps);
}
} // namespace faltung
