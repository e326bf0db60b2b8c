#pragma once

#include "Engine/ChunkConvolver.h"
#include "Kernels/MakeKernel.h"
#include "Mixing/OutputStage.h"
#include "Render/Edges.h"
#include "Render/RenderJob.h"

namespace faltung
{
/** All that a kernel depends on besides the settings and the sources. */
struct AudioKind
{
    std::uint32_t rate = 0;
    ChannelLayout layout;
    Precision precision {};

    auto operator<=> (const AudioKind&) const = default;
};

/** A kernel as offline rendering needs it. Immutable. */
struct RenderKernel
{
    /** The sources are released before the kernel is transformed. Throws Error if it does not fit such audio. */
    static RenderKernel make (Settings, Sources, const AudioKind&);

    /** The dry signal's way to the kernel's outputs. Throws Error if the settings need one and there is none. */
    static DryRoute dryRouteOf (const PreparedKernel&, const Settings&);

    /** The size of its spectra. */
    std::size_t bytes() const;

    std::variant<OfflineKernel<float>, OfflineKernel<double>> transformed;
    std::size_t inputs, outputs, length, timeZero;
    double rate;
    ChannelLayout output;
    DryRoute dry;
    std::string routing;
    double gainDb;
    Warnings warnings;

    /** For Edge::renormalize. The kernel is then made without the residual, which has to come after the division. */
    std::optional<Renormalizer> renormalizer;

    /** The most that rounding adds to the wet signal's energy, relative to the energy of the input. */
    double roundingGain = 0;
};
} // namespace faltung
