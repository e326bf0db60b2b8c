#include "Plugin/Core/Storage/Export.h"

#include "Files/FilterSets/Jconvolver.h"
#include "Files/IrFiles.h"
#include "Files/Preset.h"
#include "Files/System/FileSystem.h"
#include "Files/System/InputFile.h"
#include "Plugin/Core/Storage/IrCompression.h"

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
bool holdsIr (const fs::path& path, const ImpulseResponse& ir)
{
    try
    {
        Warnings ignored;
        const auto there = readIr (toUtf8 (path), {}, ignored);
        return there.rate == ir.rate && there.channels == ir.channels && there.layout == ir.layout;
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

/** From mono, an IR's channels become the host's speakers. The command can learn those only from the IR's header. */
ImpulseResponse labeled (const EmbeddedIr& embedded, const HostLayout& layout)
{
    auto ir = embedded.ir.copy();

    if (! ir.layout && ! ir.filterSet && layout.input.channels == 1 && layout.output.isWide()
        && layout.output.channelMask != 0 && ir.channels.size() == layout.output.channels)
        ir.layout = ChannelLayout::withMask (ir.channels.size(), layout.output.channelMask);

    return ir;
}
} // namespace

std::string exportPreset (const Patch& patch, Settings settings, const HostLayout& layout, const std::string& path,
                          const FileOrigins& origins)
{
    const auto preset = absolutePath (toPath (path));

    if (! settings.ir.empty())
        settings.ir = { exportIr (preset, "", labeled (*patch.details.file, layout)) };

    if (! settings.second.empty())
        settings.second = { exportIr (preset, "-second", labeled (*patch.details.second, layout)) };

    savePreset (toUtf8 (preset), settings, Overwrite::allowed, origins);
    return fmt::format ("faltung apply INPUT_FOLDER --preset {} --out-dir OUTPUT_FOLDER",
                        shellQuoted (toUtf8 (preset)));
}

FileOrigins originsOf (const Patch& patch, const Settings& settings)
{
    FileOrigins origins;

    if (! settings.ir.empty())
        origins["ir"] = { patch.details.file->ir.name, patch.details.file->path };

    if (! settings.second.empty())
        origins["second"] = { patch.details.second->ir.name, patch.details.second->path };

    return origins;
}

std::string differenceOfCommand (const Patch& patch, const Settings& settings, const HostLayout& layout)
try
{
    auto sources = patch.sourcesFor (settings);
    const auto plugin = planKernel (settings, sources, layout.buses());
    sources.first = settings.ir.empty() ? sources.first : fileSource (labeled (*patch.details.file, layout));
    sources.second = settings.second.empty() ? nullptr : fileSource (labeled (*patch.details.second, layout));
    const auto command = planKernel (settings, sources, layout.input);

    if (command.output.channels == layout.output.channels && command.first.decoder == plugin.first.decoder
        && command.second.decoder == plugin.second.decoder && (! settings.hasDry() || command.dry == plugin.dry))
        return {};

    return fmt::format ("the command makes {} where the plugin plays {}", command.output.name(), layout.output.name());
}
catch (const Error&)
{
    return fmt::format ("the command cannot take {} through this IR", layout.input.name());
}
} // namespace faltung
