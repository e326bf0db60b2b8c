#include "Files/System/FileGuard.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/OutputFile.h"

#include <algorithm>
#include <span>

namespace faltung
{
std::string FileGuard::pathOf (const std::string& name)
{
    const auto path = toPath (name);

    if (isLink (path))
        return comparableName (toUtf8 (resolvedPath (path)));

    if (resolvedFolder.empty() || path.parent_path() != folder)
    {
        folder = path.parent_path();
        resolvedFolder = resolvedPath (folder);
    }

    return comparableName (toUtf8 (resolvedFolder / path.filename()));
}

void FileGuard::add (Key key, Read read)
{
    auto& known = readFiles[std::move (key)];

    if (known.empty() || known.back().name != read.name || known.back().use != read.use)
        known.push_back (std::move (read));
}

void FileGuard::reads (const std::string& name, std::string_view use)
{
    if (const auto id = name == "-" ? idOfStandard (0) : idOf (toPath (name)))
        add (*id, { name, use });

    if (name != "-")
        add (pathOf (name), { name, use });
}

void FileGuard::readsInput (const std::string& name)
{
    if (name == "-")
        reads (name, inputUse);
    else
        add (pathOf (name), { name, inputUse });
}

bool FileGuard::writes (const std::string& name, const std::string& what, const Replaceable& replaceable)
{
    // A stream is written in place, so not even a file that may be replaced survives it.
    const auto isStream = OutputFile::isStream (name);
    std::vector<Key> keys;

    if (const auto id = name == "-" ? idOfStandard (1) : idOf (toPath (name)))
        keys.emplace_back (*id);

    if (! isStream)
    {
        const auto [other, isNew] = written.try_emplace (pathOf (name), what);

        if (! isNew)
            throw UsageError ("{} and {} would both be written to {}, so one would be written over; give them "
                              "different names or folders",
                              other->second, what, name);

        keys.emplace_back (other->first);
    }

    auto replaces = false;

    for (const auto& key : keys)
    {
        const auto found = readFiles.find (key);

        for (const auto& read : found != readFiles.end() ? std::span (found->second) : std::span<Read>())
            if (replaces = true; isStream || read.use != replaceable.use
                                 || ! (replaceable.name.empty() || replaceable.name == read.name))
                throw UsageError ("{} is {}, and would be written over by {}; choose another name or folder",
                                  name == "-" ? read.name : name, read.use, what);
    }

    return replaces;
}
} // namespace faltung
