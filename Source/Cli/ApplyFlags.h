#pragma once

#include "Batch/RenderFile.h"
#include "Cli/Command.h"

/** The flags of `apply` that are not settings. Each function throws UsageError for a wrong value. */
namespace faltung
{
RenderJob jobFrom (const Arguments&, Settings);
OutputOptions optionsFrom (const Arguments&);

/** The inputs with their outputs, checked against each other and the files that the kernel is read from. */
std::vector<BatchItem> itemsFrom (const Arguments&, const std::vector<std::string>& kernelFiles);
} // namespace faltung
