#include "Kernels/Routing/ChannelMatrix.h"

#include "Base/Checkpoint.h"

namespace faltung
{
ChannelMatrix ChannelMatrix::identity (std::size_t channels)
{
    ChannelMatrix matrix;

    while (matrix.outputs < channels)
        matrix.addOutput (matrix.outputs);

    return matrix;
}

std::size_t ChannelMatrix::inputs() const noexcept
{
    std::size_t count = 0;

    for (const auto& entry : entries)
        count = std::max (count, entry.from + 1);

    return count;
}

ChannelMatrix ChannelMatrix::then (const ChannelMatrix& next) const
{
    ChannelMatrix product { next.outputs };

    for (const auto& later : next.entries)
        for (const auto& earlier : entries)
            if (earlier.to == later.from)
                product.entries.push_back ({ earlier.from, later.to, earlier.gain * later.gain });

    return product;
}

ImpulseResponse ChannelMatrix::apply (const ImpulseResponse& ir) const
{
    requireWithinLimits (ir.name, static_cast<double> (ir.frames()), static_cast<double> (outputs));
    ImpulseResponse mixed { {}, ir.rate, ir.name, ir.isCoefficients };

    while (mixed.channels.size() < outputs)
        mixed.channels.emplace_back (zeros<double> (ir.frames() + ImpulseResponse::ringingFrames)).resize (ir.frames());

    for (const auto& entry : entries)
        forEachIndex (ir.frames(), [out = mixed.channels[entry.to].data(), in = ir.channels[entry.from].data(),
                                    gain = entry.gain] (std::size_t n) { out[n] += gain * in[n]; });

    return mixed;
}

ImpulseResponse ChannelMatrix::apply (ImpulseResponse&& ir) const
{
    if (*this != identity (ir.channels.size()))
        return apply (ir);

    return { std::move (ir.channels), ir.rate, ir.name, ir.isCoefficients };
}
} // namespace faltung
