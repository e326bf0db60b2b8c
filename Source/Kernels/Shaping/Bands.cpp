#include "Kernels/Shaping/Bands.h"

#include "Base/Checkpoint.h"
#include "Kernels/Shaping/Biquad.h"

#include <cmath>

namespace faltung
{
void forEachBand (const Response& response, const std::vector<double>& edges,
                  const std::function<void (const Band&)>& action)
{
    Response below { {}, response.rate, response.name }, upTo = below;

    for (auto* buffer : { &below, &upTo })
        while (buffer->channels.size() < response.channels.size())
            buffer->channels.push_back (zeros<double> (response.frames()));

    if (edges.front() > 0)
        zeroPhaseLowPass (response, below, edges.front());

    for (std::size_t band = 0; band + 1 < edges.size(); ++band, std::swap (below, upTo))
    {
        const auto isTop = std::isinf (edges[band + 1]);

        if (! isTop)
            zeroPhaseLowPass (response, upTo, edges[band + 1]);

        for (std::size_t c = 0; c < response.channels.size(); ++c)
        {
            const auto* all = (isTop ? response : upTo).channels[c].data();
            auto* part = below.channels[c].data();
            forEachIndex (response.frames(), [all, part] (std::size_t n) { part[n] = all[n] - part[n]; });
        }

        action ({ below, band, std::min (edges[band + 1], response.rate / 2) - edges[band] });
    }
}
} // namespace faltung
