#include "Plugin/Core/Storage/PatchFiles.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/FilterSets/Jconvolver.h"
#include "Files/FilterSets/SetFiles.h"
#include "Files/IrFolder.h"
#include "Files/Preset.h"
#include "Files/System/InputFile.h"
#include "Kernels/Shaping/Cut.h"
#include "Plugin/Core/Storage/IrCompression.h"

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
        throw Error ("{}: it is no regular file; save the IR as one", path);
}

std::shared_ptr<const EmbeddedIr> hold (const std::vector<std::string>& paths, const Settings& settings, double rate,
                                        Warnings& warnings)
{
    std::for_each (paths.begin(), paths.end(), requirePlainFile);
    auto ir = readIrs (paths, settings, warnings);
    ir.rate = ir.rate > 0 ? ir.rate : std::round (settings.irRate.isSet() ? settings.irRate.value : rate);
    ir.name.clear();

    for (const auto& path : paths)
        ir.name += (ir.name.empty() ? "" : " + ") + toUtf8 (toPath (path).filename());

    // Found now, while the old sound can still be kept.
    requireSound (ir, "the IR is silent");

    return embedIr (std::move (ir), toUtf8 (absolutePath (toPath (paths.back()))));
}

/** A parameter holds a time, which counts from where --trim-silence cuts. */
double onsetAsTime (const Patch& patch, const HostLayout& layout)
{
    auto settings = patch.toSettings (layout);
    const auto ir = uncutIr (settings, patch.sourcesFor (settings), layout.rate, layout.buses());
    const auto trimmed = cutExtent (ir, settings).first;
    settings.start = { 0, Unit::onset };
    return static_cast<double> (cutExtent (ir, settings).first - trimmed) / ir.rate;
}

bool holdsIr (const fs::path& path, const ImpulseResponse& ir)
{
    try
    {
        Warnings ignored;
        const auto there = readIr (toUtf8 (path), {}, ignored);
        return there.rate == ir.rate && there.channels == ir.channels
               && there.format().isBFormat() == ir.format().isBFormat();
    }
    catch (const Error&)
    {
        return false;
    }
}

/** Never over another file: the user was asked only about the preset's name. One that `isSame` is used again. */
fs::path writeBeside (const fs::path& preset, std::string_view suffix, std::string_view extension,
                      const std::function<void (const std::string&)>& write,
                      const std::function<bool (const fs::path&)>& isSame)
{
    for (int attempt = 1;; ++attempt)
    {
        auto path = preset.parent_path()
                    / toPath (fmt::format ("{}{}{}.{}", toUtf8 (preset.stem()), suffix,
                                           attempt > 1 ? fmt::format ("-{}", attempt) : "", extension));

        if (const auto kind = kindOf (path); kind == FileKind::missing)
            write (toUtf8 (path));
        else if (kind != FileKind::regular || ! isSame (path))
            continue;

        return path;
    }
}

/** A filter set becomes a jconvolver configuration, with its paths in one audio file. */
std::string exportIr (const fs::path& preset, std::string_view suffix, const ImpulseResponse& ir)
{
    const auto audio = writeBeside (
        preset, suffix, "wav",
        [&] (const std::string& name)
        { writeIr (name, ir, Overwrite::never, fitsSinglePrecision (ir) ? Encoding::float32 : Encoding::float64); },
        [&] (const fs::path& path) { return holdsIr (path, ir); });

    if (! ir.filterSet)
        return toUtf8 (audio);

    const auto text = jconvolverText (ir, toUtf8 (audio.filename()));
    return toUtf8 (writeBeside (
        preset, suffix, "conf", [&] (const std::string& name) { writeWholeFile (name, text, Overwrite::never); },
        [&] (const fs::path& path) { return InputFile (toUtf8 (path)).peek (0, text.size() + 1) == text; }));
}
} // namespace

Patch withIr (Patch patch, IrSlot slot, const std::vector<std::string>& paths, const HostLayout& layout,
              Warnings& warnings)
{
    auto& details = patch.details;

    if (slot == IrSlot::second)
    {
        details.second = hold (paths, {}, layout.rate, warnings);
        details.secondChannels.clear();
        return patch;
    }

    details = { hold (paths, {}, layout.rate, warnings),
                details.seed,
                {},
                false,
                SourceDetails {}.alignedTap,
                details.second,
                details.secondChannels };
    patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::file));
    return patch;
}

Patch withPreset (const Patch& old, const std::string& nameOrPath, const HostLayout& layout, Warnings& warnings)
{
    requirePlainFile (nameOrPath);
    auto settings = loadPreset (nameOrPath).settings;

    // The kernel that an export writes for "nothing".
    const auto isIdentity =
        settings.gaussian.isSet() && settings.radius.isSet() && settings.radius.value == 0 && ! settings.hasIr();
    settings.radius = isIdentity ? Quantity {} : settings.radius;

    auto patch = Patch::fromSettings (
        settings, settings.ir.empty() ? old.details.file : hold (settings.ir, settings, layout.rate, warnings),
        settings.second.empty() ? nullptr : hold (settings.second, settings, layout.rate, warnings), layout.rate,
        toUtf8 (toPath (nameOrPath).filename()));
    patch.parameters[Param::smoothingRange] = isIdentity ? 0 : patch.parameters[Param::smoothingRange];

    if (settings.start.unit == Unit::onset && settings.hasIr())
        patch.parameters.setValue (Param::start, onsetAsTime (patch, layout));

    return namedAfter (std::move (patch), nameOrPath);
}

Patch namedAfter (Patch patch, const std::string& nameOrPath)
{
    patch.details.presetName = toUtf8 (toPath (nameOrPath).stem());
    patch.details.presetMark = patch.mark();
    return patch;
}

std::vector<std::string> neighborOf (const std::string& path, int steps)
{
    const auto folder = toPath (path).parent_path();
    const auto own = toUtf8 (toPath (path).filename());
    std::error_code ignored;
    auto sets = irSets (listFolder (folder, ignored));

    // Among audio files, a text is a note.
    std::erase_if (sets,
                   [&] (const IrSet& set)
                   {
                       return hasAudioExtension (own) && ! hasAudioExtension (set.files.front())
                              && ! hasFilterSetExtension (set.files.front());
                   });

    if (sets.empty())
        throw Error ("{}: the folder is gone, or holds no IRs; load a file", toUtf8 (folder));

    auto found =
        std::find_if (sets.begin(), sets.end(),
                      [&] (const IrSet& set) { return std::count (set.files.begin(), set.files.end(), own) > 0; });

    if (found == sets.end())
    {
        found =
            std::partition_point (sets.begin(), sets.end(),
                                  [&] (const IrSet& set) { return listingKey (set.files.front()) < listingKey (own); });
        steps -= steps > 0 ? 1 : 0;
    }

    const auto count = std::ssize (sets);
    auto paths = sets[static_cast<std::size_t> (((found - sets.begin() + steps) % count + count) % count)].files;

    for (auto& name : paths)
        name = toUtf8 (folder / toPath (name));

    return paths;
}

std::string exportPreset (const Patch& patch, const HostLayout& layout, const std::string& path)
{
    const auto preset = absolutePath (toPath (path));
    auto settings = patch.toSettings (layout);

    if (! settings.ir.empty())
        settings.ir = { exportIr (preset, "", patch.details.file->ir) };

    if (! settings.second.empty())
        settings.second = { exportIr (preset, "-second", patch.details.second->ir) };

    savePreset (toUtf8 (preset), settings, Overwrite::allowed);
    return fmt::format ("faltung apply INPUT_FOLDER --preset {} --out-dir OUTPUT_FOLDER",
                        shellQuoted (toUtf8 (preset)));
}
} // namespace faltung
