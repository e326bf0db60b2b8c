#include "Render/RenderKernel.h"
#include <cmath>
#include <numeric>

namespace faltung
{
namespace
{
/** A transform spreads its rounding over all of a block, in proportion to the energies that went in. These figures are
    20 dB above what it usually has.
*/
double roundingGainOf (const Kernel& kernel, Precision precision)
{
    double energy = 0;

    for (std::size_t path = 0; path < kernel.inputs() * kernel.outputs(); ++path)
    {
        const auto& taps = kernel.path (path / kernel.outputs(), path % kernel.outputs());
        energy += std::transform_reduce (taps.begin(), taps.end(), taps.begin(), 0.0);
    }

    return energy / static_cast<double> (kernel.inputs())
           * std::pow (10.0, precision == Precision::float32 ? -11.5 : -28.5);
}
} // namespace

DryRoute RenderKernel::dryRouteOf (const PreparedKernel& prepared, const Settings& settings)
{
    const auto& kernel = prepared.kernel;
    const auto& plan = prepared.plan;

    if (settings.hasDry() && ! plan.dry)
        throw Error ("its {} channels have no known place among the kernel's {}, so there is no dry signal to mix",
                     kernel.inputs(), counted (kernel.outputs(), "output"))
            .withFixes ({ { "mix", "100%", settings.keepDry ? "without `keep-dry` needs none" : "needs none" } });

    return { plan.dry.value_or (ChannelMatrix { kernel.outputs() }), plan.wiring.dryChannel };
}

RenderKernel RenderKernel::make (Settings settings, Sources sources, const AudioKind& kind)
{
    const auto renormalizes = ! settings.hasIr() && settings.edge == Edge::renormalize;
    settings.residual = settings.residual && ! renormalizes;
    const auto prepared = makeKernel (settings, sources, kind.rate, kind.layout);
    const auto& kernel = prepared.kernel;
    const auto& plan = prepared.plan;
    sources = {};
    const auto dry = dryRouteOf (prepared, settings);

    using Transformed = decltype (transformed);

    return { kind.precision == Precision::float32 ? Transformed (OfflineKernel<float> (kernel))
                                                  : Transformed (OfflineKernel<double> (kernel)),
             kernel.inputs(),
             kernel.outputs(),
             kernel.length(),
             kernel.timeZero(),
             prepared.rate,
             plan.output,
             dry,
             plan.wiring.name,
             prepared.found.gainDb,
             prepared.warnings (settings.hasDry()),
             renormalizes ? std::optional (Renormalizer (kernel.path (0, 0))) : std::nullopt,
             roundingGainOf (kernel, kind.precision) };
}

std::size_t RenderKernel::bytes() const
{
    const auto ofSpectra = []<typename T> (const OfflineKernel<T>& kernel)
    {
        return sizeof (T)
               * (kernel.partitions ? kernel.partitions->products() * 2 * kernel.plan.points
                                    : kernel.plan.taps * kernel.inputs * kernel.outputs);
    };

    return std::visit (ofSpectra, transformed);
}
} // namespace faltung
