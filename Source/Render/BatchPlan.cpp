#include "Render/BatchPlan.h"

#include "Files/System/FileSystem.h"
#include "Files/System/InputFile.h"
#include "Files/System/OutputFile.h"
#include "Settings/Error.h"
#include "Settings/Quantity.h"

#include <algorithm>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
/** By its name if that says audio, so that a damaged file is reported, and else by its content. */
bool isWorthTrying (const fs::path& path)
{
    const auto fileName = toUtf8 (path.filename());

    if (fileName.starts_with ("._") || OutputFile::isTemporaryName (fileName))
        return false;

    if (hasAudioExtension (fileName))
        return true;

    try
    {
        InputFile file (toUtf8 (path));
        return looksLikeAudio ([&] (std::uint64_t offset, std::size_t count) { return file.peek (offset, count); });
    }
    catch (const Error&)
    {
        return false;
    }
}

class Planner
{
public:
    Planner (const std::string& folder, std::optional<Container> wanted)
        : outputFolder (toPath (folder)), container (wanted)
    {}

    void addInput (const std::string& name)
    {
        if (name == "-")
            throw UsageError ("the standard input has no name to put under --out-dir; give -o FILE");

        if (kindOf (toPath (name)) == FileKind::folder)
            addFolder (toPath (name), {});
        else
            addFile (toPath (name), toPath (name).filename());
    }

    std::vector<BatchItem> items;

private:
    void addFile (const fs::path& path, fs::path relative)
    {
        if (container && hasAudioExtension (toUtf8 (relative)))
            relative.replace_extension();

        if (container)
            relative += "." + std::string (extensionFor (*container));

        items.push_back ({ toUtf8 (path), toUtf8 (outputFolder / relative), sizeOf (path) });
    }

    void addFolder (const fs::path& folder, const fs::path& relative)
    {
        // A link may lead back to a folder above it.
        const auto real = resolvedPath (folder);

        if (std::find (ancestors.begin(), ancestors.end(), real) != ancestors.end()
            || (! ancestors.empty() && real == realOutputFolder))
            return;

        std::error_code problem;
        const auto entries = listFolder (folder, problem);

        if (problem)
            items.push_back ({ toUtf8 (folder), toUtf8 (outputFolder / relative), 0,
                               fmt::format ("{}: cannot list it: {}", toUtf8 (folder), problem.message()) });

        ancestors.push_back (real);

        for (const auto& [name, kind] : entries)
        {
            const auto path = folder / toPath (name);

            if (kind == FileKind::folder)
                addFolder (path, relative / toPath (name));
            else if (kind != FileKind::other && isWorthTrying (path))
                addFile (path, relative / toPath (name));
        }

        ancestors.pop_back();
    }

    fs::path outputFolder, realOutputFolder = resolvedPath (outputFolder);
    std::optional<Container> container;
    std::vector<fs::path> ancestors;
};

/** One name for each file, whichever links lead to it. Neighbors share the work of resolving their folder. */
class Identifier
{
public:
    std::string operator() (const std::string& name)
    {
        const auto path = toPath (name);

        if (isLink (path))
            return comparableName (toUtf8 (resolvedPath (path)));

        if (real.empty() || path.parent_path() != folder)
        {
            folder = path.parent_path();
            real = resolvedPath (folder);
        }

        return comparableName (toUtf8 (real / path.filename()));
    }

private:
    fs::path folder, real;
};

void requireDistinct (const std::vector<BatchItem>& items, const std::vector<std::string>& kernelFiles)
{
    std::vector<std::pair<std::string, std::size_t>> outputs;
    Identifier identify;

    for (std::size_t i = 0; i < items.size(); ++i)
        if (items[i].error.empty())
            outputs.emplace_back (identify (items[i].output), i);

    std::sort (outputs.begin(), outputs.end());

    if (const auto twin = std::adjacent_find (outputs.begin(), outputs.end(),
                                              [] (const auto& a, const auto& b) { return a.first == b.first; });
        twin != outputs.end())
        throw UsageError ("{} and {} would both be written to {}; run them apart, into different folders",
                          items[twin->second].input, items[(twin + 1)->second].input, items[twin->second].output);

    for (std::size_t i = 0; i < items.size() + kernelFiles.size(); ++i)
    {
        const auto& name = i < items.size() ? items[i].input : kernelFiles[i - items.size()];
        const auto input = identify (name);
        const auto found = std::lower_bound (outputs.begin(), outputs.end(), std::pair (input, std::size_t { 0 }));

        if (found != outputs.end() && found->first == input && found->second != i)
            throw UsageError ("{} is an input, and {} would be written over it; choose another --out-dir", name,
                              items[found->second].input);
    }
}
} // namespace

std::vector<BatchItem> planBatch (const std::vector<std::string>& inputs, const std::vector<std::string>& kernelFiles,
                                  const std::string& outputFolder, std::optional<Container> container, Shard shard)
{
    if (const auto kind = kindOf (toPath (outputFolder)); kind != FileKind::missing && kind != FileKind::folder)
        throw UsageError ("{}: it is a file, and --out-dir needs a folder; give -o for a file", outputFolder);

    Planner planner (outputFolder, container);

    for (const auto& input : inputs)
        planner.addInput (input);

    if (planner.items.empty())
        throw Error ("{}: no audio files were found; check the path", inputs.front());

    requireDistinct (planner.items, kernelFiles);
    std::size_t position = 0;
    std::erase_if (planner.items, [&] (const BatchItem&) { return position++ % shard.count != shard.index; });
    return std::move (planner.items);
}
} // namespace faltung
