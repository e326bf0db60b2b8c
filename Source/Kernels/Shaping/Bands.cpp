#include "Kernels/Shaping/Bands.h"

#include "Base/Checkpoint.h"
#include "Kernels/Shaping/Biquad.h"

#include <cmath>

namespace faltung
{
void forEachBand (const ImpulseResponse& ir, const std::vector<double>& edges,
                  const std::function<void (const Band&)>& action)
{
    ImpulseResponse below { {}, ir.rate, ir.name }, upTo = below;

    for (auto* buffer : { &below, &upTo })
        while (buffer->channels.size() < ir.channels.size())
            buffer->channels.push_back (zeros<double> (ir.frames()));

    if (edges.front() > 0)
        zeroPhaseLowPass (ir, below, edges.front());

    for (std::size_t band = 0; band + 1 < edges.size(); ++band, std::swap (below, upTo))
    {
        const auto isTop = std::isinf (edges[band + 1]);

        if (! isTop)
            zeroPhaseLowPass (ir, upTo, edges[band + 1]);

        for (std::size_t c = 0; c < ir.channels.size(); ++c)
        {
            const auto* all = (isTop ? ir : upTo).channels[c].data();
            auto* part = below.channels[c].data();
            forEachIndex (ir.frames(), [all, part] (std::size_t n) { part[n] = all[n] - part[n]; });
        }

        action ({ below, band, std::min (edges[band + 1], ir.rate / 2) - edges[band] });
    }
}
} // namespace faltung
