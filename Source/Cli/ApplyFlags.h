#pragma once

#include "Batch/RenderFile.h"
#include "Cli/Command.h"

/** What `apply` is told besides the sound. What is wrong with it throws UsageError. */
namespace faltung
{
RenderJob jobFrom (const Arguments&, Settings);
OutputOptions optionsFrom (const Arguments&);

/** The inputs with their outputs, checked against each other and the files that the kernel is read from. */
std::vector<BatchItem> itemsFrom (const Arguments&, const std::vector<std::string>& kernelFiles);
} // namespace faltung
