#include "Plugin/Core/Patch/PatchFiles.h"

#include "Files/Preset.h"
#include "Files/RawResponse.h"
#include "Files/System/FileSystem.h"
#include "Kernels/Shaping/Cut.h"
#include "Plugin/Core/Patch/State.h"
#include "Settings/Error.h"

#include <algorithm>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
/** Reading a pipe or a device could wait for ever, and the host with it. */
void requirePlainFile (const std::string& path)
{
    if (path == "-" || kindOf (toPath (path)) == FileKind::other)
        throw Error ("{}: it is no regular file; save the response as one", path);
}

std::shared_ptr<const HeldResponse> hold (const Settings& settings, double rate, Warnings& warnings)
{
    std::for_each (settings.ir.begin(), settings.ir.end(), requirePlainFile);
    auto response = readResponses (settings.ir, settings, warnings);
    response.rate =
        response.rate > 0 ? response.rate : std::round (settings.irRate.isSet() ? settings.irRate.value : rate);
    response.name.clear();

    for (const auto& path : settings.ir)
        response.name += (response.name.empty() ? "" : " + ") + toUtf8 (toPath (path).filename());

    // Found now, while the old sound can still be kept.
    requireSound (response, "the response is silent");

    return holdResponse (std::move (response), toUtf8 (absolutePath (toPath (settings.ir.back()))));
}

/** Start shows three digits, and rounding up would cut into the sound. */
double startBefore (double seconds)
{
    const auto step = std::pow (10.0, std::floor (std::log10 (std::max (seconds, 1e-4))) - 2);
    return std::floor (seconds / step + 1e-9) * step;
}

/** A parameter holds a time, which counts from where --trim-silence cuts. */
double onsetAsTime (const Response& source, Settings settings)
{
    const auto response = pickChannels (source, settings.irChannels);
    const auto onset = cutExtent (response, settings).first;
    settings.start = { 0, Unit::count };
    return static_cast<double> (onset - cutExtent (response, settings).first) / response.rate;
}

/** By its name. */
bool mayBeResponse (const std::string& path)
{
    const auto extension = extensionOf (path);
    const auto isNumbers = extension == "txt" || extension == "csv" || rawPacking (path);
    return (isNumbers || hasAudioExtension (path)) && ! toUtf8 (toPath (path).filename()).starts_with ('.');
}

bool holdsResponse (const fs::path& path, const Response& response)
{
    try
    {
        Warnings ignored;
        const auto there = readResponse (toUtf8 (path), {}, ignored);
        return there.rate == response.rate && there.channels == response.channels;
    }
    catch (const Error&)
    {
        return false;
    }
}

/** Never over another file: the user was asked only about the preset's name. */
std::string writeBeside (const fs::path& preset, const Response& response)
{
    for (int attempt = 1;; ++attempt)
    {
        const auto path = preset.parent_path()
                          / toPath (toUtf8 (preset.stem()) + (attempt > 1 ? fmt::format ("-{}.wav", attempt) : ".wav"));

        if (const auto kind = kindOf (path); kind == FileKind::missing)
            writeResponse (toUtf8 (path), response, Overwrite::never,
                           fitsSinglePrecision (response) ? Encoding::float32 : Encoding::float64);
        else if (kind != FileKind::regular || ! holdsResponse (path, response))
            continue;

        return toUtf8 (path);
    }
}
} // namespace

Patch withResponse (Patch patch, const std::vector<std::string>& paths, const Layout& layout, Warnings& warnings)
{
    patch.details.file = hold (Settings { paths }, layout.rate, warnings);
    patch.details.irChannels.clear();
    patch.details.trimSilence = false;
    patch.positions.setValue (Param::source, static_cast<double> (SourceKind::file));

    if (const auto start = longLeadIn (patch.details.file->response, patch.toSettings (layout)))
        warnings.push_back (fmt::format ("{}: its lead-in delays the wet signal; set Start to {}",
                                         patch.details.file->response.name, timeText (startBefore (*start))));

    return patch;
}

Patch withPreset (const Patch& old, const std::string& nameOrPath, const Layout& layout, Warnings& warnings)
{
    requirePlainFile (nameOrPath);
    auto settings = loadPreset (nameOrPath).settings;

    // The kernel that an export writes for "nothing".
    const auto isIdentity =
        settings.gaussian.isSet() && settings.radius.isSet() && settings.radius.value == 0 && ! settings.hasResponse();
    settings.radius = isIdentity ? Quantity {} : settings.radius;

    const auto file = settings.ir.empty() ? old.details.file : hold (settings, layout.rate, warnings);

    if (settings.start.unit == Unit::onset && settings.hasResponse())
        settings.start = { onsetAsTime (settings.ir.empty() ? *makeRoom (settings) : file->response, settings),
                           Unit::seconds };

    auto patch = Patch::fromSettings (settings, file, layout.rate, toUtf8 (toPath (nameOrPath).filename()));
    patch.positions[Param::smoothingRange] = isIdentity ? 0 : patch.positions[Param::smoothingRange];
    return patch;
}

std::string neighborOf (const std::string& path, int steps)
{
    const auto folder = toPath (path).parent_path();
    const auto keyOf = [] (const std::string& name) { return std::pair (lowerCase (name), name); };
    const auto own = keyOf (toUtf8 (toPath (path).filename()));
    std::vector<std::pair<std::string, std::string>> names;
    std::error_code ignored;

    // Among audio files, a text is a note.
    for (const auto& [name, kind] : listFolder (folder, ignored))
        if (kind == FileKind::regular && mayBeResponse (name)
            && (hasAudioExtension (name) || ! hasAudioExtension (path)))
            names.push_back (keyOf (name));

    if (names.empty())
        throw Error ("{}: the folder is gone, or holds no responses; load a file", toUtf8 (folder));

    std::sort (names.begin(), names.end());
    const auto found = std::lower_bound (names.begin(), names.end(), own);
    const auto count = static_cast<std::ptrdiff_t> (names.size());
    const auto place = (found - names.begin()) + steps - (steps > 0 && (found == names.end() || *found != own) ? 1 : 0);
    return toUtf8 (folder / toPath (names[static_cast<std::size_t> ((place % count + count) % count)].second));
}

std::string exportPreset (const Patch& patch, const Layout& layout, const std::string& path)
{
    const auto preset = absolutePath (toPath (path));
    auto settings = patch.toSettings (layout);

    if (! settings.ir.empty())
        settings.ir = { writeBeside (preset, patch.details.file->response) };

    savePreset (toUtf8 (preset), settings, Overwrite::allowed);
    return fmt::format ("faltung apply INPUT_FOLDER --preset {} --out-dir OUTPUT_FOLDER",
                        shellQuoted (toUtf8 (preset)));
}
} // namespace faltung
