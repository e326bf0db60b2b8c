#include "Plugin/Core/Storage/PatchFiles.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/EqualizerFile.h"
#include "Files/FilterSets/SetFiles.h"
#include "Files/IrFolder.h"
#include "Files/OtherTools.h"
#include "Files/Preset.h"
#include "Files/Sofa.h"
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

ImpulseResponse filterOfEqualizer (const std::string& path, const Settings& settings, double rate, Warnings& warnings)
{
    const auto equalizer = readEqualizer (path, settings, warnings);
    requireLevelOfFilter (equalizer);
    return equalizer.toIr (rate, warnings);
}

/** Files that describe many IRs give the one for this layout: an equalizer for its rate, and SOFA for its speakers. */
ImpulseResponse readFor (const std::vector<std::string>& paths, Settings settings, const HostLayout& layout,
                         Warnings& warnings)
{
    settings.ir = paths;

    if (settings.hasSofa())
        return filterSetFor (readSofa (paths.front()), settings, layout.input, warnings);

    if (paths.front() == settings.eq)
        return filterOfEqualizer (settings.eq, settings, std::round (layout.rate), warnings);

    try
    {
        return readIrs (paths, settings, warnings);
    }
    catch (const IsEqualizer&)
    {
        if (paths.size() > 1)
            throw Error ("{}: equalizer settings cannot be joined with other files; load one file", paths.front());

        return filterOfEqualizer (paths.front(), settings, std::round (layout.rate), warnings);
    }
}

std::shared_ptr<const EmbeddedIr> hold (const std::vector<std::string>& paths, const Settings& settings,
                                        const HostLayout& layout, Warnings& warnings,
                                        const FileOrigin* origin = nullptr)
{
    std::for_each (paths.begin(), paths.end(), requirePlainFile);
    auto ir = readFor (paths, settings, layout, warnings);
    ir.rate = ir.rate > 0 ? ir.rate : std::round (settings.irRate.isSet() ? settings.irRate.value : layout.rate);
    ir.name.clear();

    for (const auto& path : paths)
        ir.name += (ir.name.empty() ? "" : " + ") + toUtf8 (toPath (path).filename());

    if (extensionOf (ir.name) == "sofa")
        ir.name += fmt::format (" ({})", layout.input.name());

    if (settings.length.isSet() && static_cast<double> (ir.frames()) > mostIrSeconds * ir.rate)
        cut (ir, { .length = { std::floor (mostIrSeconds * ir.rate), Unit::count } });

    ir.name = origin != nullptr ? origin->name : ir.name;

    // Found now, while the old sound can still be kept.
    requireSound (ir, "the IR is silent");

    return embedIr (std::move (ir), origin != nullptr ? origin->path : toUtf8 (absolutePath (toPath (paths.back()))));
}

/** A parameter holds a time, which counts from where `trim-silence` cuts. */
double onsetAsTime (const Patch& patch, const HostLayout& layout)
{
    auto settings = patch.toSettings (layout);
    const auto ir = stateAfter ("blend", settings, patch.sourcesFor (settings), layout.rate, layout.buses()).ir;
    const auto trimmed = cutExtent (ir, settings).first;
    settings.start = { 0, Unit::onset };
    return static_cast<double> (cutExtent (ir, settings).first - trimmed) / ir.rate;
}

/** A parameter holds a percentage, and a preset may give a time. */
double decayAsPercentage (const Patch& patch, const Quantity& decay, const HostLayout& layout)
{
    auto settings = patch.toSettings (layout);
    settings.decay = decay;

    if (decay.unit == Unit::percent || ! settings.hasIr())
        return decay.unit == Unit::percent ? decay.value : 100;

    if (settings.ir.empty())
        return 100 * settings.modelDecayRatio();

    return 100
           * stateAfter ("decay", settings, patch.sourcesFor (settings), layout.rate, layout.buses()).found.decayRatio;
}
} // namespace

Patch withIr (Patch patch, const LoadRequest& request, const HostLayout& layout, Warnings& warnings)
{
    const auto& [paths, slot, reading] = request;
    auto& details = patch.details;

    if (slot == IrSlot::second)
    {
        details.second = hold (paths, reading, layout, warnings);
        details.secondChannels.clear();
        return patch;
    }

    details = { hold (paths, reading, layout, warnings),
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
    auto preset = loadPreset (nameOrPath);
    auto& settings = preset.settings;
    warnings.append (preset.warnings);

    // The kernel that an export writes for "nothing".
    const auto isIdentity =
        settings.gaussian.isSet() && settings.radius.isSet() && settings.radius.value == 0 && ! settings.hasIr();
    settings.radius = isIdentity ? Quantity {} : settings.radius;

    const auto name = toUtf8 (toPath (nameOrPath).filename());
    const auto decay = std::exchange (settings.decay, Settings {}.decay);

    const auto holdFiles = [&] (const std::vector<std::string>& paths, const std::string& key)
    {
        auto reading = settings;
        reading.length = {}; // It counts from `start`, so it says nothing of where the file may be cut.
        return hold (paths, reading, layout, warnings, preset.origins.contains (key) ? &preset.origins[key] : nullptr);
    };

    auto file = settings.ir.empty() ? old.details.file : holdFiles (settings.ir, "ir");

    // Filters alone become a file: the equalizer's, or else a unit impulse for the parameters to shape.
    if (settings.isFilterAlone())
    {
        file = settings.eq.empty() ? embedIr ({ { { 1.0 } }, std::round (layout.rate), "Filters", true }, "")
                                   : holdFiles ({ settings.eq }, "eq");
        settings.ir = { file->ir.name };
        settings.eq.clear();
    }

    auto patch = Patch::fromSettings (settings, std::move (file),
                                      settings.second.empty() ? nullptr : holdFiles (settings.second, "second"),
                                      layout.rate, name);
    setWithinRange (patch.parameters, specOf (Param::decay), decayAsPercentage (patch, decay, layout), name);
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

} // namespace faltung
