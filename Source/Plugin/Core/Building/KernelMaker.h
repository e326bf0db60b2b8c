#pragma once

#include "Plugin/Core/Notice.h"
#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** The kernel of a patch, and what it was made from. Immutable. */
struct BuiltKernel
{
    Layout layout;
    Settings settings; ///< Without mix, gain and width, which are no part of a kernel.
    std::shared_ptr<const Response> source;
    PreparedKernel prepared; ///< Its time zero is the plugin's latency.
    Notice notice;           ///< After an error the kernel is silent.

    /** With the patch's latency, and no wet signal. */
    static BuiltKernel silent (const Patch&, const Layout&, Notice = {});

    /** By what they were made from. */
    bool hasTapsOf (const BuiltKernel&) const;
};

/** Makes the kernels of patches, and keeps what the next one may need again. For one thread at a time. */
class KernelMaker
{
public:
    /** Gives the last result again if it would be the same. It can be cancelled, and throws what makeKernel() does. */
    std::shared_ptr<const BuiltKernel> make (const Patch&, const Layout&);

    /** The stages take up to twice the kernel's memory, and serve only while knobs are turned. */
    void dropStages() { stages = {}; }

private:
    std::shared_ptr<const Response> sourceFor (const Patch&, const Settings&) const;

    std::shared_ptr<const BuiltKernel> last;
    KernelStages stages;
};
} // namespace faltung
