#include "Base/Messages/Diagnostic.h"
#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/Measurement.h"
#include "Cli/Plot.h"
#include "Cli/Svg.h"
#include "Files/IrFiles.h"
#include "Files/Preset.h"
#include "Files/System/Paths.h"

namespace faltung
{
namespace
{
std::vector<Flag> withAudioFlags (std::vector<Flag> flags)
{
    flags.push_back (
        { "rate", "HZ", "The rate of the audio that the kernel is for (default: the IR's own, else 48000)" });
    flags.push_back ({ "channels", "N", "The channels of that audio (default: what the IR suggests)" });
    flags.push_back (forceFlag());
    return withKernelFlags (std::move (flags));
}

PreparedKernel prepare (const Arguments& arguments, const Settings& settings, FileGuard& guard)
{
    validate (settings);
    warnOfOutputFlags (arguments);
    checkPresetPath (arguments, settings, guard);

    const auto rate = arguments.quantity ("rate", Dimension::frequency, 1, 1e7);

    if (rate)
        warnOfLowRate ("rate", rate->value);

    const auto channels = arguments.quantity ("channels", Dimension::count, 1, Kernel::maxChannels);
    return makeKernelAlone (settings, sourcesFor (settings),
                            rate ? std::optional (wholeRate ("rate", rate->value)) : std::nullopt,
                            channels ? std::optional (static_cast<std::size_t> (channels->value)) : std::nullopt);
}

int writeKernel (const Arguments& arguments)
{
    const auto settings = settingsFrom (arguments);
    const auto output =
        arguments.has ("save-preset") && ! arguments.has ("output") ? std::string() : arguments.text ("output");

    if (! output.empty())
        OutputFile::requireFree (output, arguments.overwrite());

    auto guard = guardFor (arguments, settings);
    const auto overwrite = output.empty() ? Overwrite::never : guardedOutput (arguments, guard, kernelUse);
    const auto prepared = prepare (arguments, settings, guard);
    printWarnings (prepared.warnings (settings.hasDry()));

    if (! output.empty())
    {
        auto ir = prepared.toFileChannels();
        const auto timeZero = prepared.kernel.timeZero();

        if (hasAudioExtension (output) || OutputFile::isStream (output))
            ir.rate = wholeRate ("ir-rate", ir.rate);

        writeIr (output, ir, overwrite);

        if (! arguments.has ("quiet"))
            printNote (fmt::format ("{}: {} of {} at {} Hz, {}, kernel gain {:+.1f} dB{}", output,
                                    counted (ir.channels.size(), "channel"), counted (ir.frames(), "tap"), ir.rate,
                                    prepared.plan.wiring.name, prepared.found.gainDb,
                                    timeZero > 0 ? fmt::format (", time zero at tap {}", timeZero) : ""));
    }

    savePresetIfAsked (arguments, settings);
    return 0;
}

std::string titleOf (const Arguments& arguments, const Settings& settings)
{
    std::string title = arguments.has ("preset") ? "preset " + arguments.text ("preset") : "";

    for (const auto& file : settings.ir)
        title += (title.empty() ? "" : ", ") + file;

    for (const auto* setting : { settings.ir.empty() ? chosenSource (settings) : nullptr, findSetting ("second"),
                                 findSetting ("gaussian"), findSetting ("mask") })
        if (setting != nullptr && ! setting->isDefault (settings))
            title += fmt::format ("{}{} {}", title.empty() ? "" : ", ", setting->name, setting->write (settings));

    return title;
}

int showInfo (const Arguments& given)
{
    auto arguments = given;

    if (! arguments.operands.empty())
    {
        if (arguments.has ("ir"))
            throw UsageError ("{} is an IR, and so is --ir: give one of them", arguments.operands.front());

        arguments.flags["ir"] = arguments.operands;
        arguments.flags.try_emplace ("normalize", std::vector<std::string> { "none" });
    }

    if (const auto extension = arguments.has ("plot") ? extensionOf (arguments.text ("plot")) : "";
        ! extension.empty() && extension != "svg")
        throw UsageError ("{}: the plot is SVG; name it .svg", arguments.text ("plot"));

    const auto settings = settingsFrom (arguments);
    auto guard = guardFor (arguments, settings);

    if (arguments.has ("plot"))
        guard.writes (arguments.text ("plot"), "the plot");

    const auto prepared = prepare (arguments, settings, guard);
    const Measurement measurement (titleOf (arguments, settings), prepared);

    // Of a file as it is, the table tells the lead-in.
    if (given.operands.empty() || arguments.has ("start") || arguments.has ("length") || arguments.has ("decay"))
        printWarnings (prepared.warnings (settings.hasDry()));

    if (arguments.has ("plot"))
        writeWholeFile (arguments.text ("plot"), plotAsSvg (measurement, settings), arguments.overwrite());

    if (arguments.has ("plot") && measurement.ir.channels.size() > svg::colors.size())
        printWarning (fmt::format ("{}: only the first {} of {} channels are drawn; pick others with --ir-channels",
                                   arguments.text ("plot"), svg::colors.size(), measurement.ir.channels.size()));

    if (! arguments.has ("plot") || arguments.text ("plot") != "-")
        printData (arguments.has ("json") ? measurement.toJson() : measurement.toTable());

    savePresetIfAsked (arguments, settings);
    return 0;
}

int listPresets (const Arguments&)
{
    for (const auto& preset : builtInPresets())
        printData (fmt::format ("{:<14}{:<13}{}\n", preset.name, preset.category, preset.description));

    return 0;
}
} // namespace

Command kernelCommand()
{
    return { "kernel",
             "KERNEL -o FILE [--rate HZ]",
             "Write the prepared kernel as audio or text",
             "The kernel is written as apply would use it: shaped, normalized and resampled. With --save-preset, -o "
             "may be left out.",
             0,
             0,
             withAudioFlags ({ outputFlag ("32-bit float audio, text by .txt or .csv, or raw numbers by .f32 or .f64"),
                               quietFlag() }),
             { "faltung kernel --room 2.5s --damping 70% -o room.wav",
               "faltung kernel --ir hall.wav --min-phase --rate 96000 -o hall-96k.wav",
               "faltung kernel --gaussian 8 -o gaussian.txt" },
             writeKernel };
}

Command infoCommand()
{
    return { "info",
             "(FILE | KERNEL) [--json] [--plot FILE.svg]",
             "Measure and draw a kernel",
             "FILE is measured at the level that it has, and KERNEL as apply would use it. Reverberation times and "
             "clarity follow ISO 3382; one that the decay is too short or too noisy to give is left out.",
             0,
             1,
             withAudioFlags ({ { "json", "", "Print one JSON object" },
                               { "plot", "FILE", "Draw envelope, magnitude response and decay as SVG" } }),
             { "faltung info church.wav --plot church.svg", "faltung info --preset plate --decay 50% --json" },
             showInfo };
}

Command presetsCommand()
{
    return { "presets",
             "",
             "List the built-in presets",
             "To see what one holds, save it: faltung kernel --preset hall --save-preset hall.json",
             0,
             0,
             {},
             { "faltung presets" },
             listPresets };
}
} // namespace faltung
