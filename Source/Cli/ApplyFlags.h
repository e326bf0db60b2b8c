#pragma once

#include "Batch/RenderFile.h"
#include "Cli/Command.h"

/** The flags of `apply` that are not settings. Each function throws UsageError for a wrong value. */
namespace faltung
{
/** It also adds each range's upper end as a flag, so that the checks of the settings hold for what will be drawn. */
std::vector<SettingRange> rangesFrom (Arguments&);

Flag bitsFlag (std::string help);
std::optional<Encoding> encodingFrom (const Arguments&);

RenderJob jobFrom (const Arguments&, Settings);
OutputOptions optionsFrom (const Arguments&);

/** The inputs with their outputs, whose stems end in `suffix`. The guard is told of all of them, those of other shards
 * too. */
std::vector<BatchItem> itemsFrom (const Arguments&, const std::string& suffix, FileGuard&);
} // namespace faltung
