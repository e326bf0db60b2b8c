#include "Batch/BatchPlan.h"

#include "Base/Messages/Diagnostic.h"
#include "Batch/PickKernel.h"
#include "Files/System/FolderWalk.h"
#include "Files/System/InputFile.h"
#include "Files/System/OutputFile.h"
#include "Settings/Quantity.h"

#include <algorithm>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
/** A file with an audio extension is always tried, so that damage is reported. Others are judged by their content. */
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

BatchItem itemFor (const fs::path& path, fs::path relative, const BatchRequest& request)
{
    std::string name;

    for (const auto& part : request.draws ? relative : fs::path())
        name += (name.empty() ? "" : "/") + toUtf8 (part);

    if (request.container && hasAudioExtension (toUtf8 (relative)))
        relative.replace_extension();

    if (request.container)
        relative += "." + std::string (extensionFor (*request.container));

    return { toUtf8 (path), toUtf8 (toPath (request.outputFolder) / relative), sizeOf (path), {}, name };
}

} // namespace

void addCopies (std::vector<BatchItem>& items, const BatchItem& item, std::size_t copies)
{
    if (copies == 0)
        return items.push_back (item);

    // A few copies cost less to draw again than to remember for every input of a corpus.
    const auto draws = copies > 16 ? std::make_shared<Draws>() : nullptr;

    for (std::size_t copy = 0; copy < copies; ++copy)
    {
        items.push_back (item);
        items.back().output = withSuffix (item.output, fmt::format ("-{}", copy + 1));
        items.back().copy = copy;
        items.back().draws = draws;
    }
}

std::vector<BatchItem> planBatch (const BatchRequest& request)
{
    const auto outputFolder = toPath (request.outputFolder);

    if (const auto kind = kindOf (outputFolder); kind != FileKind::missing && kind != FileKind::folder)
        throw UsageError ("{}: it is a file, and `out-dir` needs a folder; give -o for a file", request.outputFolder);

    std::vector<BatchItem> items;

    FolderWalk walk { [&] (const auto& path, const auto& relative)
                      {
                          if (isWorthTrying (path))
                              addCopies (items, itemFor (path, relative, request), request.copies);
                      },
                      [&] (const auto& path, const auto& relative, std::error_code problem)
                      {
                          items.push_back (
                              { toUtf8 (path), toUtf8 (outputFolder / relative), 0,
                                Error ("{}: cannot list it: {}", toUtf8 (path), problem.message()).diagnostic });
                      },
                      { resolvedPath (outputFolder) } };

    if (! request.poolFolder.empty())
        walk.excluded.push_back (resolvedPath (toPath (request.poolFolder)));

    for (const auto& input : request.inputs)
    {
        if (input == "-")
            throw UsageError ("the standard input has no name to put under `out-dir`; give -o FILE");

        if (const auto path = toPath (input); kindOf (path) == FileKind::folder)
            walk.through (path);
        else
            addCopies (items, itemFor (path, path.filename(), request), request.copies);
    }

    if (items.empty())
        throw Error ("{}: no audio files were found; check the path", request.inputs.front());

    return items;
}

void keepShard (std::vector<BatchItem>& items, Shard shard)
{
    std::size_t position = 0;
    std::erase_if (items, [&] (const BatchItem&) { return position++ % shard.count != shard.index; });
}
} // namespace faltung
