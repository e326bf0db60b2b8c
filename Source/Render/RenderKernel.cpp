#include "Render/RenderKernel.h"

namespace faltung
{
RenderKernel RenderKernel::make (Settings settings, Sources sources, const AudioKind& kind)
{
    const auto renormalizes = ! settings.hasIr() && settings.edge == Edge::renormalize;
    settings.residual = settings.residual && ! renormalizes;
    const auto prepared = makeKernel (settings, sources, kind.rate, kind.layout);
    const auto& kernel = prepared.kernel;
    const auto& plan = prepared.plan;
    sources = {};

    if (settings.mix.ratio() < 1 && ! plan.dry)
        throw Error ("its {} channels have no known place among the kernel's {}, so there is no dry signal to mix",
                     kernel.inputs(), counted (kernel.outputs(), "output"))
            .withFixes ({ { "mix", "100%", "needs none" } });

    using Transformed = decltype (transformed);

    return { kind.precision == Precision::float32 ? Transformed (OfflineKernel<float> (kernel))
                                                  : Transformed (OfflineKernel<double> (kernel)),
             kernel.inputs(),
             kernel.outputs(),
             kernel.length(),
             kernel.timeZero(),
             plan.output,
             plan.dry.value_or (ChannelMatrix { kernel.outputs() }),
             plan.wiring.name,
             prepared.found.gainDb,
             prepared.warningsAt (settings.mix),
             renormalizes ? std::optional (Renormalizer (kernel.path (0, 0))) : std::nullopt };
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
