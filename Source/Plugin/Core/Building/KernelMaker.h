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
    /** Gives the last result again if it would be the same. It can be cancelled, and throws an Error that has no
        fallback. */
    std::shared_ptr<const BuiltKernel> make (const Patch&, const HostLayout&);

    /** What the chain had after that step. Empty for a kernel that is silent or has no IR. */
    ChainState stateAfter (std::string_view step, const BuiltKernel&);

    /** The cache takes several times the kernel's memory, and serves only while knobs are turned. */
    void dropCache() { cache = {}; }

private:
    std::shared_ptr<const BuiltKernel> last;
    ChainCache cache;
};
} // namespace faltung
