#pragma once

#include "Files/System/FileSystem.h"

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace faltung
{
/** Knows every file that a run reads and writes, under any of its names, and refuses an output that would destroy one.
    It is told of the reads first, and then of the writes, before any work is done. "-" is the standard input or output.
*/
class FileGuard
{
public:
    /** The use of an input. */
    static constexpr std::string_view inputUse = "an input";

    /** The files that an output may replace: those of that use, or the one of them with that name. */
    struct Replaceable
    {
        std::string_view use;
        std::string name;
    };

    /** `use` completes "NAME is", as "an IR of the pool" does. It has to outlive the guard. */
    void reads (const std::string& name, std::string_view use);

    /** An input of a batch. Its other hard links may be written, since that leaves it as it is. */
    void readsInput (const std::string& name);

    /** Throws UsageError if the file is written already, or is read and not replaceable.
        `what` names the contents: "the plot". Returns whether it replaces a file that is read.
    */
    bool writes (const std::string& name, const std::string& what, const Replaceable& = {});

private:
    using Key = std::variant<std::string, FileId>;

    struct Read
    {
        std::string name;
        std::string_view use;
    };

    /** One name for each file, whichever symbolic links lead to it. */
    std::string pathOf (const std::string& name);
    void add (Key, Read);

    std::map<Key, std::vector<Read>> readFiles;
    std::map<std::string, std::string> written;
    std::filesystem::path folder, resolvedFolder; ///< Neighbors share the work of resolving their folder.
};
} // namespace faltung
