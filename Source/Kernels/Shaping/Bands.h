#pragma once

#include "Kernels/ImpulseResponse.h"

#include <functional>

namespace faltung
{
struct Band
{
    const ImpulseResponse& part;
    std::size_t index;
    double widthHz;
};

/** Splits an IR at rising frequencies, and calls the action for the band between each two. An edge may be 0, or
    infinite. Nothing is shifted in time, and the bands from 0 to infinity add up to the IR.
*/
void forEachBand (const ImpulseResponse&, const std::vector<double>& edgesHz, const std::function<void (const Band&)>&);

/** Whether an IR can be split there, below its Nyquist frequency. */
inline bool isWithinBand (double hertz, double rate) noexcept
{
    return hertz < 0.47 * rate;
}
} // namespace faltung
