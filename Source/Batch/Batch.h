#pragma once

#include "Batch/BatchPlan.h"
#include "Batch/RenderFile.h"

namespace faltung
{
/** Any thread may call these functions, but only one at a time. */
struct BatchListener
{
    std::function<void (const Outcome&)> finished; ///< In the order of the items.
    std::function<void (double fraction, std::size_t filesDone)> progressed;
};

/** Renders the items on `jobs` threads: a file to each while there are many, and several to a file that is a large part
    of what is left. An item that fails does not stop the others.
*/
void runBatch (const std::vector<BatchItem>&, KernelCache&, const OutputOptions&, std::size_t jobs,
               const BatchListener&);
} // namespace faltung
