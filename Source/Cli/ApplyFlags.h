#pragma once

#include "Batch/RenderFile.h"
#include "Cli/Command.h"

/** The flags of `apply` that are not settings. Each function throws UsageError for a wrong value. */
namespace faltung
{
/** It also adds each range's upper end as a flag, so that the checks of the settings hold for what will be drawn. */
std::vector<SettingRange> rangesFrom (Arguments&);

RenderJob jobFrom (const Arguments&, Settings);
OutputOptions optionsFrom (const Arguments&);

/** The inputs with their outputs. The guard is told of all of them, those of other shards too. */
std::vector<BatchItem> itemsFrom (const Arguments&, FileGuard&);
} // namespace faltung
