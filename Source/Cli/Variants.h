#pragma once

#include "Batch/Variation.h"
#include "Cli/Command.h"

#include <functional>

/** One command that stands for several: by the lists of --vary, or by many IRs. */
namespace faltung
{
struct Variant
{
    Arguments arguments; ///< With its values as flags. Of --vary, only the ranges are left.
    Varied values;

    /** Such as "-gaussian-2ms", for a file's name. */
    std::string suffix() const;

    /** Such as "gaussian 2ms". */
    std::string label() const;
};

Flag varyListFlag();

/** One for each combination of the lists' values, of which the last list's change fastest. Without lists, just one.
    Throws UsageError, also for a range unless those are allowed.
*/
std::vector<Variant> variantsFrom (const Arguments&, bool allowsRanges = false);

/** The variant once for each of these IRs. */
std::vector<Variant> forEachIr (const std::vector<std::string>& files, const std::vector<Variant>&);

/** The IRs below a folder, as far as the flags for reading them have a say. */
std::vector<std::string> irsBelow (const std::string& folder, const Arguments&);

/** Calls action (i) for each. Of several, one that fails does not stop the others. Returns the exit status. */
int runEach (std::size_t count, const std::function<void (std::size_t)>& action);
} // namespace faltung
