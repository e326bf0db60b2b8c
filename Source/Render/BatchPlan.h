#pragma once

#include "Files/Audio/Formats.h"

namespace faltung
{
struct BatchItem
{
    std::string input, output;
    std::uint64_t bytes = 0;
    std::string error; ///< If it failed already, as a folder that cannot be listed does.
};

struct Shard
{
    std::size_t index = 0, count = 1;
};

/** The files among and under `inputs`, in an order that depends on their names alone, each with its place under
    `outputFolder`. Throws UsageError if two of them would be written to one place, or one over another's input or one
   of the `kernelFiles`.

    @param container  Replaces the extensions.
    @param shard      Takes every so many of them, after the whole batch has been checked.
*/
std::vector<BatchItem> planBatch (const std::vector<std::string>& inputs, const std::vector<std::string>& kernelFiles,
                                  const std::string& outputFolder, std::optional<Container> container, Shard shard);
} // namespace faltung
