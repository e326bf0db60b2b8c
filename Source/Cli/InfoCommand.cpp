#include "Base/Threads.h"
#include "Batch/Measurement.h"
#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/Plots/ComparisonPlot.h"
#include "Cli/Plots/KernelPlot.h"
#include "Cli/Plots/Svg.h"
#include "Cli/Variants.h"
#include "Files/System/Cores.h"

namespace faltung
{
namespace
{
/** It leaves out what varies, which the label tells. */
std::string titleOf (const Variant& variant, const Settings& settings)
{
    const auto varies = [&] (std::string_view name)
    {
        return std::any_of (variant.values.begin(), variant.values.end(),
                            [&] (const auto& value) { return value.first == name; });
    };

    const auto& arguments = variant.arguments;
    std::string title = arguments.has ("preset") && ! varies ("preset") ? "preset " + arguments.text ("preset") : "";

    for (const auto& file : varies ("ir") ? std::vector<std::string>() : settings.ir)
        title += (title.empty() ? "" : ", ") + file;

    for (const auto* setting :
         { settings.ir.empty() && ! varies ("preset") ? chosenSource (settings) : nullptr, findSetting ("second"),
           findSetting ("eq"), findSetting ("gaussian"), findSetting ("mask") })
        if (setting != nullptr && ! setting->isDefault (settings) && ! varies (setting->name))
            title += fmt::format ("{}{} {}", title.empty() ? "" : ", ", setting->name, setting->write (settings));

    return title.empty() && variant.values.empty() ? "filters" : title;
}

/** Files that are named as operands are measured at the level that they have. */
std::vector<Variant> kernelsToMeasure (const Arguments& given)
{
    auto variants = variantsFrom (given);
    std::vector<std::string> files;

    if (given.operands.empty())
        return variants;

    if (variants.front().arguments.has ("ir"))
        throw UsageError ("{} is an IR, and so is --ir: give one of them", given.operands.front());

    for (const auto& operand : given.operands)
        for (auto& file :
             kindOf (toPath (operand)) == FileKind::folder ? irsBelow (operand, given) : std::vector { operand })
            files.push_back (std::move (file));

    for (auto& variant : variants)
        variant.arguments.flags.try_emplace ("normalize", std::vector<std::string> { "none" });

    return forEachIr (files, variants);
}

class Info
{
public:
    explicit Info (const Arguments& arguments) : given (arguments), variants (kernelsToMeasure (given))
    {
        if (given.has ("json") && given.has ("csv"))
            throw UsageError ("--json and --csv both write to the standard output: give one of them");

        if (isComparison() && given.has ("save-preset"))
            throw UsageError ("a preset holds one sound, so --save-preset does not go with several IRs");

        FileGuard guard;

        for (const auto& variant : variants)
        {
            validate (sounds.emplace_back (settingsFrom (variant.arguments)));
            guardSources (variant.arguments, sounds.back(), guard);
        }

        plot = guardedPlot (given, guard);
        warnOfOutputFlags (variants.front().arguments);
        checkPresetPath (given, sounds.front(), guard);
    }

    int run()
    {
        const ScopedThreads threads (availableCores());
        const auto status = runEach (variants.size(), [this] (std::size_t i) { measure (variants[i], sounds[i]); });

        if (plot && ! traces.empty())
            writeWholeFile (*plot, plotComparison (traces), given.overwrite());

        if (! rows.empty())
            printData (comparisonTable (rows));

        savePresetIfAsked (given, sounds.front());
        return status;
    }

private:
    bool isComparison() const { return variants.size() > 1; }

    void measure (const Variant& variant, const Settings& settings)
    {
        auto sources = sourcesFor (settings);
        auto prepared = prepareKernel (variant.arguments, settings, sources);
        const auto warnings = prepared.warnings (settings.hasDry());
        const auto mask =
            settings.hasIr() ? std::nullopt : std::optional (MaskShape (settings, sources.mask, prepared.rate));

        sources = {}; // The measurement's copy of a large set then needs no fresh memory.
        const Measurement measurement ({ titleOf (variant, settings), variant.label(), variant.values },
                                       std::move (prepared), mask);

        // Of a file as it is, the table tells the lead-in.
        if (given.operands.empty() || given.has ("start") || given.has ("length") || given.has ("decay"))
            printWarnings (warnings);

        if (plot && isComparison())
            traces.emplace_back (measurement);
        else if (plot)
            drawAlone (*plot, measurement, settings);

        if (plot == "-")
            return;

        if (given.has ("csv"))
            printData (measurement.toCsv (! std::exchange (hasHeader, true)));
        else if (given.has ("json"))
            printData (measurement.toJson());
        else if (isComparison())
            rows.push_back (measurement.toRow());
        else
            printData (measurement.toTable());
    }

    void drawAlone (const std::string& file, const Measurement& measurement, const Settings& settings) const
    {
        writeWholeFile (file, plotKernel (measurement, settings), given.overwrite());

        if (measurement.ir.channels.size() > svg::colors.size())
            printWarning (fmt::format ("{}: only the first {} of {} channels are drawn; pick others with --ir-channels",
                                       file, svg::colors.size(), measurement.ir.channels.size()));
    }

    const Arguments& given;
    std::vector<Variant> variants;
    std::vector<Settings> sounds;
    std::optional<std::string> plot;
    std::vector<KernelTrace> traces;
    std::vector<Measurement::Row> rows;
    bool hasHeader = false;
};
} // namespace

Command infoCommand()
{
    return {
        "info",
        "(FILE|DIR... | KERNEL) [--json | --csv] [--plot FILE.svg]",
        "Measure, draw and compare kernels",
        "FILE is measured at the level that it has, and KERNEL as apply would use it. Several files, a folder or a "
        "list of --vary give one table and one plot. Reverberation times and clarity follow ISO 3382; one that the "
        "decay "
        "is too short or too noisy to give is left out. Of a mask it gives the sigma, the cutoff and the delay.",
        0,
        SIZE_MAX,
        withAudioFlags ({ { "json", "", "Print a JSON object on a line for each kernel" },
                          { "csv", "", "Print a row for each kernel, channel and octave" },
                          { "plot", "FILE", "Draw envelope, magnitude response and decay as SVG" },
                          forceFlag() }),
        { "faltung info church.wav --plot church.svg", "faltung info --preset plate --decay 50% --json",
          "faltung info rooms --csv", "faltung info --vary gaussian=1ms,2ms,4ms --plot masks.svg" },
        [] (const Arguments& arguments) { return Info (arguments).run(); }
    };
}
} // namespace faltung
