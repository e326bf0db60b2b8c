#pragma once

#include "Plugin/Core/Advice/Notice.h"
#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** The kernel of a patch, and what it was made from. Immutable. */
struct BuiltKernel
{
    HostLayout layout;
    Settings settings; ///< Without mix, gain and width, which are no part of a kernel.
    std::size_t smoothingLatency = 0;
    Sources sources;
    PreparedKernel prepared; ///< Its time zero is the plugin's latency: that of smoothing, and what is aligned.
    Notice notice;           ///< After an error the kernel is silent.

    /** With the latency of the patch's smoothing, and no wet signal. */
    static BuiltKernel silent (const Patch&, const HostLayout&, Notice = {});

    /** By what they were made from. */
    bool hasTapsOf (const BuiltKernel&) const;
};

/** Makes the kernels of patches, and keeps what the next one may need again. For one thread at a time. */
class KernelMaker
{
public:
    /** Gives the last result again if it would be the same. It can be cancelled, and throws what makeKernel() does. */
    std::shared_ptr<const BuiltKernel> make (const Patch&, const HostLayout&);

    /** Of a kernel that has an IR, and no error. */
    ImpulseResponse uncutIrOf (const BuiltKernel&);

    /** The cache takes several times the kernel's memory, and serves only while knobs are turned. */
    void dropCache() { cache = {}; }

private:
    std::shared_ptr<const BuiltKernel> last;
    ChainCache cache;
};
} // namespace faltung
