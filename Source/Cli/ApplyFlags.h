#pragma once

#include "Cli/Command.h"
#include "Render/RenderFile.h"

/** What `apply` is told besides the sound. What is wrong with it throws UsageError. */
namespace faltung
{
RenderOptions optionsFrom (const Arguments&);

/** The inputs with their outputs, checked against each other and the files that the kernel is read from. */
std::vector<BatchItem> itemsFrom (const Arguments&, const std::vector<std::string>& kernelFiles);
} // namespace faltung
