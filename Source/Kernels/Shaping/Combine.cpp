#include "Kernels/Shaping/Combine.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Routing/ChannelMatrix.h"

#include <cmath>

namespace faltung
{
void rewire (ImpulseResponse& ir, const Wiring& from, const Wiring& to)
{
    ChannelMatrix matrix;

    for (const auto [input, output] : to.channels())
        if (const auto channel = from.channel (input, output))
            matrix.addOutput (*channel);
        else
            ++matrix.outputs;

    if (matrix != ChannelMatrix::identity (ir.channels.size()))
        ir = matrix.apply (ir);
}

ImpulseResponse inSeries (const ImpulseResponse& first, const Wiring& firstWiring, const ImpulseResponse& second,
                          const Wiring& secondWiring, const Wiring& both)
{
    const auto frames = first.frames() + second.frames() - 1;
    ImpulseResponse result {
        {}, first.rate, first.name + " and " + second.name, first.isCoefficients && second.isCoefficients
    };
    requireWithinLimits (result.name, static_cast<double> (frames), static_cast<double> (both.paths()));

    for (const auto [input, output] : both.channels())
    {
        auto& taps = result.channels.emplace_back (zeros<double> (frames));

        for (std::size_t between = 0; between < firstWiring.outputs; ++between)
        {
            const auto in = firstWiring.channel (input, between), out = secondWiring.channel (between, output);

            if (out && (in || (input == between && input == firstWiring.dryChannel)))
            {
                const auto way = in ? convolve (first.channels[*in], second.channels[*out]) : second.channels[*out];
                std::transform (way.begin(), way.end(), taps.begin(), taps.begin(), std::plus());
            }
        }
    }

    return result;
}

void matchForBlend (ImpulseResponse& first, ImpulseResponse& second, double highestHz)
{
    const auto level = std::sqrt (pinkPowerGain (second, highestHz));

    if (! (level > 1e-9 * second.peak()))
        throw Error ("{}: it is silent in the audible band, so it cannot be brought to the loudness of {}; use "
                     "`series`, or another file",
                     second.name, first.name);

    second.scale (std::sqrt (pinkPowerGain (first, highestHz)) / level);
    const auto frames = std::max (first.frames(), second.frames());
    first.resize (frames);
    second.resize (frames);
}

void blend (ImpulseResponse& first, const ImpulseResponse& second, double ratio)
{
    for (std::size_t c = 0; c < second.channels.size(); ++c)
    {
        auto* taps = first.channels[c].data();
        const auto* others = second.channels[c].data();
        forEachIndex (first.frames(), [=] (std::size_t n) { taps[n] = (1 - ratio) * taps[n] + ratio * others[n]; });
    }
}
} // namespace faltung
