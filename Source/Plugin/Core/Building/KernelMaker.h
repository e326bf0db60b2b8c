#pragma once

#include "Plugin/Core/Advice/Notice.h"
#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** The kernel of a patch, and what it was made from. Immutable. */
struct BuiltKernel
{
    HostLayout layout;
    Settings asked;    ///< Without the live settings, which are not part of a kernel.
    Settings settings; ///< The same, with a fallback for each value that would have been an error.
    std::size_t smoothingLatency = 0;
    Sources sources;
    PreparedKernel prepared; ///< Its time zero is the plugin's latency: that of smoothing, and what is aligned.
    Notice notice;           ///< Why it is silent, or what differs from the parameters.
    bool isSilent = false;

    /** A large kernel drops most paths once it is offered. These are the energies of all, input by input. */
    std::vector<double> keptEnergies {};

    bool isWhole() const noexcept { return keptEnergies.empty(); }
    double energyOf (std::size_t input, std::size_t output) const;

    /** The taps of all paths, of the whole kernel. */
    std::size_t taps() const { return prepared.kernel.length() * prepared.plan.wiring.channels().size(); }

    /** A channel for each path that it still has. */
    ImpulseResponse toIr() const;

    /** A kernel with the latency of the patch's smoothing, and no wet signal. */
    static BuiltKernel silent (const Patch&, const HostLayout&, Notice = {});

    /** Compares what the two were made from, and not the taps themselves. */
    bool hasTapsOf (const BuiltKernel&) const;
};

/** The patch's settings with the fallbacks that the plugin plays it with. It makes the kernel to find them. */
Settings playedSettings (const Patch&, const HostLayout&);

/** Makes the kernels of patches, and keeps what the next one may need again. For one thread at a time. */
class KernelMaker
{
public:
    /** Gives the last result again if it would be the same, even if that is not whole. It can be cancelled, and
        throws an Error that has no fallback.
    */
    std::shared_ptr<const BuiltKernel> make (const Patch&, const HostLayout&);

    /** What the chain had after that step. Empty for a kernel that is silent or has no IR. */
    ChainState stateAfter (std::string_view step, const BuiltKernel&);

    const std::shared_ptr<const BuiltKernel>& lastKernel() const noexcept { return last; }

    /** The last result. If it is large, it is first cut down to the few paths that the plots need. */
    std::shared_ptr<const BuiltKernel> lighten();

    /** Frees all that it keeps. */
    void forget() { *this = {}; }

    /** The cache takes several times the kernel's memory, and serves only while knobs are turned. */
    void dropCache() { cache = {}; }

private:
    std::shared_ptr<const BuiltKernel> last;
    ChainCache cache;
};
} // namespace faltung
