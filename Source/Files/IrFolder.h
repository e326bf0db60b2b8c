#pragma once

#include "Files/System/FileSystem.h"

/** The IRs in a folder, as a person would list them. */
namespace faltung
{
/** One file, or those that are plainly one IR: with names that differ only in L and R, Left and Right, or LL LR
    RL RR. */
struct IrSet
{
    std::string name;               ///< Such as "Hall [L R].wav".
    std::vector<std::string> files; ///< Names without the folder, in the order of the channels.
};

/** Judges by the name. A filter set does not count, since the files that it names lie beside it. */
bool mayBeIr (const std::string& name);

/** The IRs and filter sets among a folder's entries, in the order of listingKey(). */
std::vector<IrSet> irSets (const std::vector<FolderEntry>&);

/** A sort key that ignores letter case, and puts 9 before 10. */
std::string listingKey (std::string_view name);

/** Such as "2.35 s, 2 ch". It reads only the headers of audio. Throws Error if a file is no IR. */
std::string describeSet (const std::filesystem::path& folder, const IrSet&);
} // namespace faltung
