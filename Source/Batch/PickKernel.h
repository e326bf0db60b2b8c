#pragma once

#include "Batch/BatchPlan.h"
#include "Batch/IrPool.h"
#include "Batch/KernelCache.h"

namespace faltung
{
/** What an output drew: an IR of a pool, and values for the settings that vary. */
struct Pick
{
    std::string ir; ///< Empty without a pool.

    /** The IRs that were drawn before it and cannot be used, each with its error. */
    std::vector<std::pair<std::string, Diagnostic>> passedOver;

    Varied varied;
};

/** What has been drawn from the pool for one input. Its copies share it, so that each draw is made once. */
struct Draws
{
    struct Draw
    {
        std::optional<std::size_t> index; ///< Nothing if no IR could be used, which ends the draws.
        Pick pick;
    };

    std::mutex mutex;
    std::optional<PoolShuffle> shuffle;
    std::vector<Draw> made;
};

/** With a pool, copy k gets the k-th IR of the input's shuffle that can be used. The settings, which are the job's, get
    the values that it draws. Throws Error if nothing that is drawn can be used.
 */
std::shared_ptr<const RenderKernel> pickKernel (KernelCache&, const BatchItem&, const AudioKind&, Pick&, Settings&);
} // namespace faltung
