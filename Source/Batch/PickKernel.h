#pragma once

#include "Batch/BatchPlan.h"
#include "Batch/KernelCache.h"

namespace faltung
{
/** Which IR of a pool an input got. */
struct Pick
{
    std::string ir; ///< Empty without a pool.

    /** The IRs that were drawn before it and cannot be used, each with its error. */
    std::vector<std::pair<std::string, Diagnostic>> passedOver;
};

/** With a pool, copy k gets the k-th IR of the input's shuffle that can be used. Throws Error if there is none.
 */
std::shared_ptr<const RenderKernel> pickKernel (KernelCache&, const BatchItem&, const AudioKind&, Pick&);
} // namespace faltung
