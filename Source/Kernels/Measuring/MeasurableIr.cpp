#include "Kernels/Measuring/MeasurableIr.h"

#include "Kernels/Measuring/AudibleBand.h"
#include "Kernels/Measuring/Span.h"

#include <algorithm>

namespace faltung
{
MeasurableIr::MeasurableIr (const ImpulseResponse& given)
{
    auto audible = withoutInaudibleNoise (given);
    isAudibleBand = audible.has_value();
    ir = audible ? std::move (*audible) : given.copy();

    const auto first = Landmarks (ir).arrival;

    for (auto& taps : ir.channels)
    {
        ImpulseResponse alone { {}, ir.rate };
        alone.channels.push_back (std::move (taps));
        const auto arrival = Landmarks (alone).arrival;
        taps = std::move (alone.channels.front());
        std::fill (std::shift_left (taps.begin(), taps.end(),
                                    static_cast<std::ptrdiff_t> (arrival - std::min (arrival, first))),
                   taps.end(), 0);
    }
}
} // namespace faltung
