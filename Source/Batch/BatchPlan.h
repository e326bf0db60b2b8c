#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/Formats.h"
#include <memory>

namespace faltung
{
struct Draws;

struct BatchItem
{
    std::string input, output;
    std::uint64_t bytes = 0;
    std::optional<Diagnostic>
        error; ///< Set if the item failed during planning, as a folder that cannot be listed does.

    /** For draws: the input's path from the folder that was given, with slashes, and which of its outputs this is. */
    std::string name;
    std::size_t copy = 0;
    std::shared_ptr<Draws> draws {}; ///< Shared among the copies of an input, if there are many.
};

struct Shard
{
    std::size_t index = 0, count = 1;
};

struct BatchRequest
{
    std::vector<std::string> inputs;
    std::string outputFolder;
    std::optional<Container> container; ///< Replaces the extensions.
    std::string poolFolder;             ///< Is not searched for inputs. May be empty.
    std::size_t copies = 0; ///< The number of numbered outputs for each input. With 0 there is one, without a number.
    bool draws = false;     ///< The outputs draw from a pool or from ranges, and so need their names.
};

/** The files among and under the inputs, in an order that depends on their names alone, each with its place under the
    output folder.
*/
std::vector<BatchItem> planBatch (const BatchRequest&);

/** Adds the item, or its numbered copies. */
void addCopies (std::vector<BatchItem>&, const BatchItem&, std::size_t copies);

/** Keeps every `count`-th item, starting at `index`. */
void keepShard (std::vector<BatchItem>&, Shard);
} // namespace faltung
