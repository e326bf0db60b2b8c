#include "Batch/IrPool.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/IrFolder.h"
#include "Files/System/FolderWalk.h"
#include "Files/System/InputFile.h"
#include "Files/Text/TextEncoding.h"

#include <cmath>
#include <numeric>
#include <sstream>

namespace faltung
{
namespace
{
/** Whether a text file begins with numbers and comments only, unlike a read-me or a table of the rooms. */
bool beginsWithCoefficients (const std::string& path)
{
    std::istringstream lines (decodeText (InputFile (path).peek (0, 4096)).value_or (""));
    auto hasNumber = false;

    for (std::string line; std::getline (lines, line);)
    {
        const auto numbers = trimmed (std::string_view (line).substr (0, line.find_first_of ("#*%/")));

        if (numbers.starts_with (';'))
            continue;

        if (numbers.find_first_not_of ("0123456789+-.,;eE \t") != std::string_view::npos)
            return false;

        hasNumber = hasNumber || numbers.find_first_of ("0123456789") != std::string_view::npos;
    }

    return hasNumber;
}

bool belongsInPool (const std::filesystem::path& path, const std::filesystem::path& relative, const Settings& settings)
{
    const auto name = toUtf8 (path.filename()), extension = extensionOf (name);

    if (std::any_of (relative.begin(), relative.end(), [] (const auto& part) { return part.native().front() == '.'; }))
        return false;

    if (extension != "txt" && extension != "csv")
        return mayBeIr (name) || (extension == "raw" && settings.irFormat != RawFormat::automatic);

    try
    {
        return ! settings.column.empty() || beginsWithCoefficients (toUtf8 (path));
    }
    catch (const Error&)
    {
        return true; // so that it is reported
    }
}
} // namespace

std::vector<std::string> listPool (const std::string& folder, const std::string& outputFolder, const Settings& settings)
{
    if (kindOf (toPath (folder)) != FileKind::folder)
        throw Error ("{}: it is no folder, and `ir-pool` needs one; give `ir` for a file", folder);

    std::vector<std::string> files;
    FolderWalk walk { [&] (const auto& path, const auto& relative)
                      {
                          if (belongsInPool (path, relative, settings))
                              files.push_back (toUtf8 (path));
                      },
                      [] (const auto& path, const auto&, std::error_code problem)
                      { throw Error ("{}: cannot list it: {}", toUtf8 (path), problem.message()); } };

    if (! outputFolder.empty())
        walk.excluded.push_back (resolvedPath (toPath (outputFolder)));

    if (! outputFolder.empty() && walk.excluded.front() == resolvedPath (toPath (folder)))
        throw UsageError ("{}: the outputs would become part of the pool; choose another `out-dir`", outputFolder);

    walk.through (toPath (folder));

    // A seed has to keep its picks, and .npy files beside other IRs were never among them.
    if (const auto isNumpy = [] (const std::string& file) { return extensionOf (file) == "npy"; };
        ! std::all_of (files.begin(), files.end(), isNumpy))
        std::erase_if (files, isNumpy);

    if (files.empty())
        throw Error ("{}: no IRs were found; check the path", folder);

    return files;
}

void warnIfNoIr (const ImpulseResponse& ir, Warnings& warnings)
{
    constexpr double leastSeconds = 1, windowSeconds = 0.05, leastFall = 30;
    const auto seconds = ir.rate > 0 ? static_cast<double> (ir.frames()) / ir.rate : 0;

    if (seconds < leastSeconds)
        return;

    const auto window = static_cast<std::size_t> (std::ceil (windowSeconds * ir.rate));
    std::vector<double> energies (ir.frames() / window);

    for (const auto& taps : ir.channels)
        for (std::size_t i = 0; i < energies.size(); ++i)
            energies[i] +=
                std::transform_reduce (&taps[i * window], &taps[i * window] + window, &taps[i * window], 0.0);

    // The last third of an IR is far below its loudest moment.
    const auto last = std::span (energies).last ((energies.size() + 2) / 3);

    if (largestTap (energies) < leastFall * std::reduce (last.begin(), last.end()) / static_cast<double> (last.size()))
        warnings.add (
            "{}: it lasts {} and does not decay, so it may be a recording of noise and no IR; move it out of the pool",
            ir.name, describeSeconds (seconds));
}

PoolShuffle::PoolShuffle (std::size_t poolSize, std::uint32_t seed, std::string_view name)
    : random (stableHash (fmt::format ("{} {}", seed, name))), size (poolSize)
{}

std::size_t PoolShuffle::at (std::size_t place) const
{
    const auto found = moved.find (place);
    return found == moved.end() ? place : found->second;
}

// Fisher and Yates.
std::size_t PoolShuffle::next()
{
    const auto first = drawn++ % size;
    const auto place = first + static_cast<std::size_t> (random.uniform() * static_cast<double> (size - first));
    const auto pick = at (place), replaced = at (first);
    moved[place] = replaced;
    moved[first] = pick;
    return pick;
}
} // namespace faltung
